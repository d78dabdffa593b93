using System.Text.Json;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Tests.Support;
using Monitoring.Analysis.WhatIf;
using static Monitoring.Analysis.Tests.Support.Books;

namespace Monitoring.Analysis.Tests.Scoring;

/// <summary>What is left for those who may not read peers.</summary>
public sealed class PeerValueTests
{
    private static readonly string[] PeerValues = ["lo", "hi", "centre", "industry_margin"];

    [Fact]
    public void Only_the_cohorts_ranges_centres_and_margin_are_hidden() => Assert.All(EveryMethod.Assessments, assessment =>
    {
        var methods = assessment.Methods.ToDictionary(
            method => method.Key, method => method.Value with { Parts = [.. method.Value.Parts.Select(WithoutListed)] });
        var names = assessment.Methods.Values.SelectMany(method => method.Parts).SelectMany(part => part.Basis.Keys);

        Assert.All(assessment.Methods.Values, method => Assert.NotNull(method.Score));
        Assert.Empty(PeerValues.Except(names));
        Assert.Equal(Json(assessment with { Methods = methods }), Json(assessment.WithoutPeerValues()));
    });

    [Fact]
    public void A_what_if_also_loses_the_methods_that_would_give_the_ranges_away()
    {
        var assessment = EveryMethod.Assessments[0];
        var seen = assessment.WithoutPeerMethods().Methods;

        Assert.Equal(["financial_potential", "life_cycle", "early_warning"], assessment.Methods.Keys.Except(seen.Keys));
        Assert.All(seen, method => Assert.Equal(Json(assessment.WithoutPeerValues().Methods[method.Key]), Json(method.Value)));
    }

    [Fact]
    public void Only_the_target_that_is_measured_against_peers_loses_its_bound()
    {
        var targets = EveryMethod.Assessments.SelectMany(Target.For).ToList();
        var expected = targets.Select(target => target.Id == "operating_margin" ? target with { Bound = null } : target);

        Assert.Contains(targets, target => target is { Id: "operating_margin", Bound: not null });
        Assert.Equal(expected, EveryMethod.Assessments.SelectMany(Target.WithoutPeerValues));
    }

    [Fact]
    public void A_value_that_declares_nothing_is_hidden()
    {
        var why = new Explanation(Latest(At("2024Q4", Full)), new Korobov());
        why.Add("part", "Part", 1, 1, null, null, new BasisValue("undeclared", 2), BasisValue.NoPeers("declared", 3));
        var result = new MethodResult(1, null, null, 1, [], [], new Dictionary<string, double?> { ["undeclared"] = 4 }, [], why.Parts);
        var assessment = Assess(Full) with { Methods = new Dictionary<string, MethodResult> { ["new"] = result } };

        var seen = assessment.WithoutPeerValues().Methods["new"];

        Assert.Empty(seen.Basis);
        Assert.Equal(["declared"], seen.Parts.Single().Basis.Keys);
        Assert.Empty(assessment.WithoutPeerMethods().Methods);
    }

    private static Part WithoutListed(Part part) =>
        part with { Basis = part.Basis.ExceptBy(PeerValues, entry => entry.Key).ToDictionary() };

    private static string Json<T>(T value) => JsonSerializer.Serialize(value, PublicJson.Options);
}
