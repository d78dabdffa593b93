using System.Text.Json;
using System.Text.Json.Nodes;
using Monitoring.Analysis;
using Monitoring.Analysis.Policies;
using Monitoring.Web.Text;

namespace Monitoring.Web.Policies;

/// <summary>One value that differs between two policies, in the reader's words.</summary>
public sealed record PolicyDifference(string Caption, string Before, string After);

/// <summary>
/// Words a change of the policy. The API gives a list, such as the scorecards, as one value. Here its entries are paired, so that
/// only the values that differ within them are shown.
/// </summary>
public static class PolicyDifferences
{
    /// <summary>The members that tell an entry of a list from the others.</summary>
    private static readonly string[] Identifying = ["id", "ratio", "numerator", "denominator", "sector", "enterprise", "year", "from"];

    public static List<PolicyDifference> Of(PolicyChange change)
    {
        var place = change.Field.Split('.').Aggregate(Place.Root, (outer, name) => outer.Member(name));
        var differences = Compare(place, change.Before, change.After).ToList();
        if (differences.Count > 0)
            return differences;
        return [new(place.Caption, T("One order"), T("Another order"))];
    }

    private static IEnumerable<PolicyDifference> Compare(Place place, JsonNode? before, JsonNode? after)
    {
        if (before is JsonObject || after is JsonObject)
            return CompareMembers(place, before as JsonObject, after as JsonObject, except: []);
        if (before is JsonArray and [JsonObject, ..] || after is JsonArray and [JsonObject, ..])
            return CompareEntries(place, ByIdentity(before), ByIdentity(after));

        var difference = new PolicyDifference(place.Caption, Written(place.Field, before), Written(place.Field, after));
        return difference.Before == difference.After ? [] : [difference];
    }

    private static IEnumerable<PolicyDifference> CompareMembers(Place place, JsonObject? before, JsonObject? after, string[] except)
    {
        var names = NamesIn(after).Union(NamesIn(before)).Except(except);
        return names.SelectMany(name => Compare(place.Member(name), before?[name], after?[name]));
    }

    private static IEnumerable<PolicyDifference> CompareEntries(
        Place place, Dictionary<string, JsonObject> before, Dictionary<string, JsonObject> after)
    {
        return
            from identity in after.Keys.Union(before.Keys)
            let old = before.GetValueOrDefault(identity)
            let now = after.GetValueOrDefault(identity)
            from difference in CompareMembers(place.Entry(NameOf(now ?? old)), old, now, except: Identifying)
            select difference;
    }

    /// <summary>Entries with the same identity, such as two terms with one ratio, are paired in their order.</summary>
    private static Dictionary<string, JsonObject> ByIdentity(JsonNode? list)
    {
        var entries = new Dictionary<string, JsonObject>();
        foreach (var entry in (list as JsonArray ?? []).OfType<JsonObject>())
        {
            var identity = string.Join('\n', Identifying.Select(name => entry[name]));
            while (!entries.TryAdd(identity, entry))
                identity += '\n';
        }

        return entries;
    }

    private static IEnumerable<string> NamesIn(JsonObject? members) => members?.Select(member => member.Key) ?? [];

    private static string NameOf(JsonObject entry)
    {
        if ((entry["name"] ?? entry["id"]) is { } name)
            return $"{name}";
        if (entry["ratio"] is { } ratio)
            return Names.Of($"{ratio}");
        if (entry["numerator"] is { } numerator)
            return Names.Formula(entry["denominator"] is { } denominator ? $"({numerator}) / ({denominator})" : $"{numerator}");

        string?[] scope =
        [
            entry["sector"] is { } sector ? Industries.AsWritten($"{sector}") : (string?)entry["enterprise"] ?? T("All"),
            entry["year"]?.ToString(),
            Quarter.TryParse((string?)entry["from"], out var from) ? Show.Period(from) : null,
        ];
        return string.Join(", ", scope.OfType<string>());
    }

    private static string Written(PolicyField? field, JsonNode? value) => value switch
    {
        null or JsonArray and [] => Show.Unknown,
        JsonArray and [JsonArray, ..] rows => string.Join(" | ", rows.Select(row => Written(field, row))),
        JsonArray entries => string.Join("; ", entries.Select(WrittenEntry)),
        _ when value.GetValueKind() == JsonValueKind.Number => PolicyDraft.Typed(value, percent: field?.PercentLimits is not null)!,
        _ => field?.Options?.FirstOrDefault(option => option.Value == $"{value}").Name ?? $"{value}",
    };

    /// <summary>The texts in the policy's lists are ids of figures.</summary>
    private static string WrittenEntry(JsonNode? entry) =>
        entry?.GetValueKind() == JsonValueKind.String ? Names.Of($"{entry}") : Written(field: null, entry);

    /// <summary>Where a value is in the policy.</summary>
    /// <param name="Path">As <see cref="PolicyField.Find"/> takes it.</param>
    private sealed record Place(string[] Path, string[] Captions)
    {
        public static Place Root { get; } = new([], []);

        public PolicyField? Field => PolicyField.Find(Path);

        public string Caption => string.Join(" › ", Captions);

        public Place Entry(string name) => this with { Captions = [.. Captions, name] };

        public Place Member(string name)
        {
            var inner = this with { Path = [.. Path, name] };
            if (inner.Field is { } known)
                return inner.Entry(known.Label);

            // The labels of the fields within these already say what they belong to.
            var isPlainFromWithin = inner.Path is ["methods", "terms"]
                or ["rates" or "life_cycle" or "financial_potential" or "bankruptcy_warning" or "dynamic_normative" or "ben_dovbnia"];
            return isPlainFromWithin ? inner : inner.Entry(Names.Of(name));
        }
    }
}
