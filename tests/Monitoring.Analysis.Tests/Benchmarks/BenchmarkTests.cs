using System.Text;
using System.Text.Json.Nodes;
using Monitoring.Analysis.Benchmarks;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Tests.Support;
using static Monitoring.Analysis.Tests.Support.Books;

namespace Monitoring.Analysis.Tests.Benchmarks;

public sealed class BenchmarkTests
{
    private static readonly Quarter Last = new(2024, 4);

    /// <summary>Division 10 has 38 members, and 46 has 19.</summary>
    private static readonly Enterprise[] Population = Panels.Of(57, ["10.71", "10.13", "46.90"]);

    internal static readonly Benchmark Exported = Export(Policy.Default);

    [Fact]
    public void A_file_has_only_large_cohorts_and_names_no_member()
    {
        Assert.Equal([("10", 38), ("10", 38), ("10", 38)], Exported.Cohorts.Select(cohort => (cohort.Cohort, cohort.Peers)));
        Assert.DoesNotContain("\"E0", BenchmarkJson.Write(Exported));
    }

    [Fact]
    public void An_enterprise_alone_gets_the_verdicts_that_it_had_in_the_full_cohort()
    {
        foreach (var which in Enumerable.Range(0, 20).Where(i => i % 3 != 2))
        {
            var (full, alone) = (Assess(Population, which: which), Against([Exported], [Population[which]]));
            Assert.Equal(full.Methods.Values.Select(Mark.Of), alone.Methods.Values.Select(Mark.Of));
            Assert.Equal((1, new BenchmarkUse("Food", "10", Last, 38)), (alone.Peers, alone.Benchmark));
            Assert.Equal(
                ["bankruptcy_warning", "financial_potential", "life_cycle"],
                alone.Methods.Where(method => method.Value.Notes.Contains("benchmark")).Select(method => method.Key));
        }
    }

    [Theory]
    [InlineData(9, true)]
    [InlineData(10, false)]
    public void Only_a_cohort_with_too_few_members_borrows(int members, bool borrows) =>
        Assert.Equal(borrows, Against([Exported], Panels.Of(members, ["10.71"], seed: 2)).Benchmark is not null);

    [Theory]
    [InlineData("2022Q3", 8, null)]
    [InlineData("2023Q3", 8, "2022Q4")]
    [InlineData("2026Q4", 8, "2024Q4")]
    [InlineData("2027Q1", 8, null)]
    [InlineData("2025Q1", 0, null)]
    public void The_nearest_earlier_quarter_serves_until_it_is_too_old(string period, int age, string? used)
    {
        var assessment = Against([Exported], [Firm("A", At(period, Full)) with { Sector = "10" }], new() { BenchmarkAge = age });
        Assert.Equal(used, assessment.Benchmark?.Period.ToString());
        Assert.Equal(used is not null, assessment.Methods["life_cycle"].Notes.Contains("benchmark-earlier"));
        Assert.Equal(used is not null, assessment.Methods["life_cycle"].Score is not null);
    }

    [Fact]
    public void A_broader_cohort_stands_in_for_a_narrower_one_and_never_the_reverse()
    {
        Assert.Equal("10", Against([Exported], [Population[0]], new() { CohortBy = CohortBy.Class }).Benchmark?.Cohort);
        Assert.Equal("c", Against([Export(new() { CohortBy = CohortBy.Section })], [Population[0]]).Benchmark?.Cohort);
        Assert.Null(Against([Exported], [Population[0]], new() { CohortBy = CohortBy.Section }).Benchmark);
        Assert.Equal("benchmark-narrower", Assert.Single(Exported.NoticesFor(new() { CohortBy = CohortBy.Section })).Code);
        Assert.Null(Against([Exported], [Population[2]]).Benchmark);
    }

    [Fact]
    public void Of_two_that_fit_the_later_added_wins() =>
        Assert.Equal("Newer", Against([Exported, Exported with { Name = "Newer" }], [Population[0]]).Benchmark?.Name);

    [Fact]
    public void Norms_in_another_currency_are_left_out_and_another_policy_is_noted()
    {
        var methods =
            Against([Exported with { Currency = "EUR" }], [Population[0]], new() { LifeCycle = new() { Trim = Trim.Median } }).Methods;
        Assert.Equal(["benchmark", "benchmark-currency"], methods["financial_potential"].Notes);
        Assert.Equal(9, methods["financial_potential"].Parts.Count(part => part.Points is not null));
        Assert.Contains("benchmark-policy", methods["life_cycle"].Notes);
    }

    [Theory]
    [InlineData("cohorts[0].peers", "peers", "19")]
    [InlineData("cohorts[0].period", "period", "\"2024\"")]
    [InlineData("cohorts[1]", "period", "\"2023Q4\"")]
    [InlineData("cohorts[0].norms.financial_potential.autonomy.hi", "autonomy.lo", "1000")]
    [InlineData("cohorts[0].norms.financial_potential.autonomy.hi", "autonomy.hi", null)]
    [InlineData("cohorts[0].norms.financial_potential.autonomy.hi", "autonomy.hi", "1e308")]
    [InlineData("cohorts[0].norms.financial_potential.autonomy.centre", "autonomy.centre", "-1000")]
    [InlineData("cohorts[0].norms.financial_potential.autonomy.n", "autonomy.n", "39")]
    public void A_file_that_could_give_wrong_scores_is_refused(string field, string name, string? value)
    {
        var file = JsonNode.Parse(BenchmarkJson.Write(Exported))!;
        var holder = (name.Contains('.') ? file["cohorts"]![0]!["norms"]!["financial_potential"] : file["cohorts"]![0])!.AsObject();
        holder.Remove(name);
        if (value is not null)
            holder[name] = JsonNode.Parse(value);
        var read = BenchmarkJson.Read(Encoding.UTF8.GetBytes(file.ToJsonString()));
        Assert.True(read.IsRefused);
        Assert.Contains(field, read.Findings.Select(finding => finding.Field));
    }

    [Fact]
    public void A_file_of_format_one_is_read_by_name_and_may_hold_a_later_releases_methods()
    {
        var read = BenchmarkJson.Read("""
            {"format": 1, "name": "Bakers", "currency": "UAH", "cohort_by": "division",
             "basis": {"trim": "ends", "tail": 0.05, "optima": {"manoeuvrability": 0.5}, "marks": {}},
             "cohorts": [{"cohort": "10", "period": "2024Q4", "peers": 30, "norms": {
               "later_method": {"x": 1}, "bankruptcy_warning": {"operating_margin.median": 0.04, "operating_margin.n": 30}}}]}
            """u8.ToArray());
        var methods = Against([read.Value!], [Population[0]]).Methods;
        Assert.Equal(0.04, methods["bankruptcy_warning"].Part("operating_margin").Basis["industry_margin"]);
        Assert.Equal(("few-peers", 0), (methods["life_cycle"].ReasonCode, methods["life_cycle"].Notes.Count));
    }

    /// <summary>Through its file.</summary>
    private static Benchmark Export(Policy policy)
    {
        var engine = new Engine(policy, Currency);
        var benchmark =
            Benchmark.Of("Food", engine, Population.SelectMany(engine.Prepare).GroupBy(member => member.Key, (_, all) => all.ToList()));
        return BenchmarkJson.Read(Encoding.UTF8.GetBytes(BenchmarkJson.Write(benchmark))).Value!;
    }

    internal static Assessment Against(Benchmark[] benchmarks, Enterprise[] own, Policy? policy = null)
    {
        var engine = new Engine(policy ?? Policy.Default, Currency, benchmarks);
        var row = engine.ScoreAll(own).Last(row => row.Enterprise == own[0].Code);
        return engine.Explain(own[0], row.Period, row.Cohort.Norms);
    }
}
