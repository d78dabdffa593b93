using System.Text.Json;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Documents;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Scenarios;

/// <summary>A scenario as the API, the command line and events hold it.</summary>
public static class ScenarioJson
{
    public const int Format = 1;

    private const int MostExceptions = 1_000;

    /// <summary>Reads a scenario, or an answer of the API that holds one under <c>scenario</c>.</summary>
    public static Checked<Scenario> Read(byte[] file) => JsonDocuments.Parse(file, json => Read(Unwrapped(json)));

    public static Checked<Scenario> Read(JsonElement json) => JsonDocuments.Read<Scenario>(json, Format, Check);

    /// <summary>Checks one that was made in code, as by a form.</summary>
    public static Checked<Scenario> Check(Scenario scenario)
    {
        var checks = new FieldChecks();
        Check(scenario, checks);
        return new(checks.HasRefused ? null : scenario, checks.Findings);
    }

    /// <summary>With no checks: what an earlier release accepted must stay readable.</summary>
    public static Scenario ReadStored(string json) => JsonSerializer.Deserialize<Scenario>(json, JsonDocuments.Options)!;

    public static string Write(Scenario scenario, bool indented = false) =>
        JsonSerializer.Serialize(scenario, indented ? JsonDocuments.Indented : JsonDocuments.Options);

    private static JsonElement Unwrapped(JsonElement json)
    {
        var isReadable = json.ValueKind == JsonValueKind.Object && JsonDocuments.HasWholeText(json);
        return isReadable && json.TryGetProperty("scenario", out var inner) ? inner : json;
    }

    private static void Check(Scenario scenario, FieldChecks checks)
    {
        if (scenario.Name is { } name)
            checks.Label("name", name);
        CheckTerms(scenario, "", checks);
        CheckSectors(scenario.Sectors ?? new Dictionary<string, ScenarioTerms>(), checks);
        CheckEnterprises(scenario.Enterprises ?? new Dictionary<string, ScenarioTerms>(), checks);

        ScenarioTerms[] all = [scenario, .. scenario.Sectors?.Values ?? [], .. scenario.Enterprises?.Values ?? []];
        if (all.Any(terms => terms.Devaluation is not (null or 0)) && !all.Any(terms => terms.ForeignDebtShare > 0))
        {
            checks.Notice(
                "devaluation", "no-foreign-debt",
                UserMessage.Of("devaluation-without-foreign-debt", "changes nothing while no share of debt is in foreign currency."));
        }
    }

    private static void CheckSectors(IReadOnlyDictionary<string, ScenarioTerms> sectors, FieldChecks checks)
    {
        if (!HasRoom("sectors", sectors.Count, checks))
            return;

        var seen = new HashSet<string>();
        foreach (var (sector, terms) in sectors)
        {
            var field = $"sectors.{sector}";
            checks.Label(field, sector);
            checks.Require(
                seen.Add(Sectors.CohortOf(sector, CohortBy.Class)), field,
                UserMessage.Of("scenario-sector-repeated", "repeats an earlier sector."));
            CheckTerms(terms, $"{field}.", checks);
        }
    }

    private static void CheckEnterprises(IReadOnlyDictionary<string, ScenarioTerms> enterprises, FieldChecks checks)
    {
        if (!HasRoom("enterprises", enterprises.Count, checks))
            return;

        foreach (var (code, terms) in enterprises)
        {
            var field = $"enterprises.{code}";
            checks.Require(Labels.CheckCode(code) is null, field, UserMessage.Of("not-an-enterprise-code", "is no enterprise's code."));
            CheckTerms(terms, $"{field}.", checks);
        }
    }

    private static bool HasRoom(string field, int count, FieldChecks checks) => checks.Require(
        count <= MostExceptions, field, UserMessage.Of("scenario-too-many-exceptions", $"may have at most {MostExceptions:N0} entries."));

    private static void CheckTerms(ScenarioTerms terms, string prefix, FieldChecks checks)
    {
        foreach (var term in ScenarioTerm.All)
        {
            if (term.SetIn(terms) is { } value)
                checks.Range(prefix + term.Id, value, term.Least, term.Most, term.IsFraction ? PolicyChecks.AsFraction : null);
        }
    }
}
