using System.Text.Json.Serialization;
using Monitoring.Analysis.Messages;

namespace Monitoring.Analysis.Scenarios;

/// <summary>
/// What may happen in the next twelve months. Its own terms hold for all, except where a sector or an enterprise has others.
/// </summary>
public sealed record Scenario : ScenarioTerms
{
    /// <summary>A year of the same results.</summary>
    public static Scenario Baseline { get; } = new();

    /// <summary>The version of the JSON that holds it.</summary>
    public int Format { get; init; } = ScenarioJson.Format;

    [JsonIgnore(Condition = IfUnset)]
    public string? Name { get; init; }

    /// <summary>By a sector's class, division, section or word. The one that names an enterprise's sector most closely wins.</summary>
    [JsonIgnore(Condition = IfUnset)]
    public IReadOnlyDictionary<string, ScenarioTerms>? Sectors { get; init; }

    /// <summary>By code. These win over a sector's.</summary>
    [JsonIgnore(Condition = IfUnset)]
    public IReadOnlyDictionary<string, ScenarioTerms>? Enterprises { get; init; }

    /// <summary>What applies to whoever has no terms of its own, and to a group's statement.</summary>
    public Shocks ForAll() => Shocks.None.With(this);

    public Shocks For(string enterprise, string? sector) => WithOwnTerms(ForSector(sector), enterprise);

    /// <summary><see cref="For"/> for many enterprises, on one thread. It works out each sector once.</summary>
    public Func<string, string?, Shocks> ForMany()
    {
        var bySector = new Dictionary<string, Shocks>();
        return (enterprise, sector) =>
        {
            if (!bySector.TryGetValue(sector ?? "", out var shocks))
                bySector[sector ?? ""] = shocks = ForSector(sector);
            return WithOwnTerms(shocks, enterprise);
        };
    }

    /// <summary>
    /// Says which of its sectors and enterprises match nobody, since a misspelt one would leave its shocks out in silence.
    /// </summary>
    /// <remarks>A ready-made scenario names sectors that most tenants lack, so nothing is said of it.</remarks>
    public IEnumerable<UserMessage> UnusedAmong(IEnumerable<(string Code, string? Sector)> enterprises)
    {
        if (ReadyScenarios.All.Any(ready => ReferenceEquals(ready.Scenario, this)))
            yield break;

        var codes = Enterprises?.Keys.ToHashSet() ?? [];
        var filed = new HashSet<string?>();
        foreach (var (code, sector) in enterprises)
        {
            codes.Remove(code);
            filed.Add(sector);
        }

        var sectors = (Sectors?.Keys ?? []).Where(named => !filed.Any(sector => Cohorts.Sectors.Closeness(named, sector) > 0)).ToList();
        if (sectors.Count > 0)
            yield return UserMessage.Of("scenario-sectors-unused", $"The scenario has terms for sectors that nobody is in: {sectors}.");
        if (codes.Count > 0)
            yield return UserMessage.Of("scenario-codes-unused", $"The scenario has terms for codes that nobody has: {codes}.");
    }

    private Shocks ForSector(string? sector)
    {
        var widestFirst =
            from entry in Sectors ?? Enumerable.Empty<KeyValuePair<string, ScenarioTerms>>()
            let closeness = Cohorts.Sectors.Closeness(entry.Key, sector)
            where closeness > 0
            orderby closeness, entry.Key.Length
            select entry.Value;
        return widestFirst.Aggregate(ForAll(), (shocks, terms) => shocks.With(terms));
    }

    private Shocks WithOwnTerms(Shocks shocks, string enterprise) =>
        Enterprises?.GetValueOrDefault(enterprise) is { } own ? shocks.With(own) : shocks;
}
