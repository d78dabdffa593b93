using System.Text.Json.Serialization;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.History;

/// <param name="Assets">Total assets in the home currency, at the closing rate. Those that lack one are left out.</param>
/// <param name="AssetShare">Null if the assets of the whole roll-up are unknown.</param>
public sealed record LevelShare(int Count, double Share, double Assets, double? AssetShare);

/// <summary>An enterprise's verdict in one quarter, beside that of its previous statement, however long before.</summary>
public readonly record struct Step(ScoreRow Now, ScoreRow? Previous, int Method)
{
    /// <summary>Above 0 if its grade rose, below 0 if it fell; 0 if it stayed, or either quarter has none.</summary>
    public int Direction => (Previous?[Method].Grade, Now[Method].Grade) is ({ } before, { } after)
        ? Now.Cohort.Methods[Method].IndexOf(before) - Now.Cohort.Methods[Method].IndexOf(after)
        : 0;

    /// <param name="rows">Oldest quarter first.</param>
    /// <param name="method">Its place in <see cref="Engine.Methods"/>.</param>
    public static IEnumerable<Step> Of(IEnumerable<ScoreRow> rows, int method)
    {
        var latest = new Dictionary<string, ScoreRow>();
        foreach (var row in rows)
        {
            yield return new(row, latest.TryGetValue(row.Enterprise, out var previous) ? previous : null, method);
            latest[row.Enterprise] = row;
        }
    }
}

/// <summary>Some enterprises in one quarter, by one method. Only those with a statement for that quarter count.</summary>
/// <param name="Subject">The group or cohort, where the enterprises were split by one.</param>
/// <param name="OtherCurrency">How many are left out of the assets, for want of their currency's closing rate.</param>
/// <param name="Levels"><c>ok</c>, <c>watch</c>, <c>crisis</c>, and <c>none</c> for those with no grade.</param>
/// <param name="Scored">How many have a score, and so count in the quartiles.</param>
/// <param name="Improved">How many have a better grade than at their previous statement.</param>
public sealed record Rollup(
    string? Subject, Quarter Period, string Method, int Enterprises, int OtherCurrency, IReadOnlyDictionary<string, LevelShare> Levels,
    IReadOnlyDictionary<string, int> Grades, int Scored, double? Q1, double? Median, double? Q3, int Improved, int Worsened,
    IReadOnlyList<Transition> Transitions)
{
    private static readonly (string Name, Level? Level)[] LevelNames =
        [("ok", Level.Ok), ("watch", Level.Watch), ("crisis", Level.Crisis), ("none", null)];

    /// <summary>The exposure and the money at risk of them all.</summary>
    public MoneyTotals? Money { get; init; }

    /// <summary>The first 20 of those that are left out of the assets. Null if none is.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<LeftOutEnterprise>? AssetsLeftOut { get; init; }

    /// <param name="steps">Of one quarter and method; at least one.</param>
    public static Rollup Of(string? subject, IReadOnlyList<Step> steps)
    {
        var method = steps[0].Now.Cohort.Methods[steps[0].Method];
        var members = steps.Select(step => (Verdict: step.Now[step.Method], Assets: step.Now.Cohort.Assets[step.Now.Index])).ToList();
        var scores = Sample.Of(members, member => member.Verdict.Score);
        var total = members.Where(member => member.Assets.IsKnown()).Sum(member => member.Assets);
        var withoutAssets = steps.Select(step => step.Now).Where(row => !row.Cohort.Assets[row.Index].IsKnown());
        var moves = steps.Where(step => step.Direction != 0).ToList();
        return new(
            subject, steps[0].Now.Period, method.Id, members.Count, members.Count(member => !member.Assets.IsKnown()),
            LevelNames.ToDictionary(level => level.Name, level => ShareOf(level.Level)),
            method.Grades.ToDictionary(grade => grade.Id, grade => members.Count(member => member.Verdict.Grade?.Id == grade.Id)),
            scores.Count, scores.Quantile(0.25).FiniteOrNull(), scores.Quantile(0.5).FiniteOrNull(), scores.Quantile(0.75).FiniteOrNull(),
            moves.Count(step => step.Direction > 0), moves.Count(step => step.Direction < 0),
            Transition.Of(moves.Select(step => (step.Previous?[step.Method].Grade?.Id, step.Now[step.Method].Grade?.Id))))
        {
            Money = MoneyTotals.OfRows(steps.Select(step => step.Now)),
            AssetsLeftOut = LeftOutEnterprise.Name(withoutAssets, lacksRate: _ => true),
        };

        LevelShare ShareOf(Level? level)
        {
            var those = members.FindAll(member => member.Verdict.Grade?.Level == level);
            var assets = those.Where(member => member.Assets.IsKnown()).Sum(member => member.Assets);
            return new(those.Count, (double)those.Count / members.Count, assets, (assets / total).FiniteOrNull());
        }
    }
}
