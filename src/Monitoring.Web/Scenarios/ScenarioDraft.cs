using System.Text.Json;
using System.Text.Json.Nodes;
using Monitoring.Analysis;
using Monitoring.Analysis.Scenarios;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Api;
using Monitoring.Web.Text;

namespace Monitoring.Web.Scenarios;

/// <summary>The terms for all, or for one sector or enterprise, as typed.</summary>
public sealed class TermsDraft(ScenarioTerms terms)
{
    /// <summary>The sector or the code. Null for the terms that hold for all.</summary>
    public string? Subject { get; set; }

    /// <summary>By the term's id. Fractions are in percent, and null is not set.</summary>
    public Dictionary<string, string?> Typed { get; } = ScenarioTerm.All.ToDictionary(term => term.Id, term => TextOf(term, terms));

    internal JsonObject ToJson(List<Finding> refusals)
    {
        var json = new JsonObject();
        foreach (var term in ScenarioTerm.All.Where(term => !string.IsNullOrWhiteSpace(Typed[term.Id])))
        {
            var text = Typed[term.Id];
            if ((term.IsFraction ? Percents.Read(text) : Show.Read(text)) is { } value)
                json[term.Id] = (double)value;
            else
                refusals.Add(TypedAmounts.Refusal(ScenarioText.Name(term), T("Not a number.")));
        }

        return json;
    }

    private static string? TextOf(ScenarioTerm term, ScenarioTerms terms)
    {
        if (term.SetIn(terms) is not { } value)
            return null;
        return Show.Typed((term.IsFraction ? 100 * value : value).Rounded());
    }
}

/// <summary>A scenario while it is being edited.</summary>
public sealed class ScenarioDraft(Scenario scenario)
{
    public TermsDraft ForAll { get; } = new(scenario);

    public List<TermsDraft> Sectors { get; } = DraftsOf(scenario.Sectors);

    public List<TermsDraft> Enterprises { get; } = DraftsOf(scenario.Enterprises);

    /// <summary>An id from a name: its Latin letters and digits, and enough of a random number to be new.</summary>
    public static string NewId(string name)
    {
        var words = name.ToLowerInvariant().Split(' ').Select(word => string.Concat(word.Where(char.IsAsciiLetterOrDigit)));
        var stem = string.Join('-', words.Where(word => word.Length > 0));
        return $"{stem[..Math.Min(stem.Length, 40)]}-{Guid.NewGuid().ToString("N")[..6]}".TrimStart('-');
    }

    public Answer<Scenario> ToScenario(string? name)
    {
        var refusals = new List<Finding>();
        var json = ForAll.ToJson(refusals);
        if (Sectors.Count > 0)
            json["sectors"] = ToJson(Sectors, T("Sector"), refusals);
        if (Enterprises.Count > 0)
            json["enterprises"] = ToJson(Enterprises, T("Enterprise"), refusals);
        if (refusals.Count > 0)
            return Failure.Invalid(refusals);

        var read = ScenarioJson.Read(JsonSerializer.SerializeToElement(json));
        return read.IsRefused ? Failure.Invalid(read.Findings) : read.Value with { Name = name };
    }

    private static List<TermsDraft> DraftsOf(IReadOnlyDictionary<string, ScenarioTerms>? own) =>
        [.. own?.Select(entry => new TermsDraft(entry.Value) { Subject = entry.Key }) ?? []];

    private static JsonObject ToJson(List<TermsDraft> drafts, string label, List<Finding> refusals)
    {
        var json = new JsonObject();
        foreach (var draft in drafts)
        {
            if (draft.Subject is not { } subject)
                refusals.Add(TypedAmounts.Refusal(label, T("Choose one, or remove its terms.")));
            else if (!json.TryAdd(subject, draft.ToJson(refusals)))
                refusals.Add(TypedAmounts.Refusal(label, T("“{0}” has terms twice.", subject)));
        }

        return json;
    }
}
