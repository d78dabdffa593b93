using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.VisualBasic.FileIO;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Released;

/// <summary>Compares today's answers with a release's. Today's may have more fields and columns, but not more or fewer rows.</summary>
internal static class SameAnswers
{
    /// <summary>Logarithms and powers may differ in their last digits from one processor to another.</summary>
    private const double Tolerance = 1e-10;

    /// <param name="released">The text of each answer, by the path that was asked for.</param>
    public static async Task AssertAsync(ApiClient client, JsonNode? released)
    {
        Assert.NotEmpty(released!.AsObject());
        foreach (var (path, answer) in released.AsObject())
        {
            var today = await client.TextAsync(AsAskedToday(path));
            AssertKept(Parse(path, (string)answer!), WithoutAddedFlags(path, WithoutOfferedRules(path, Parse(path, today))), path);
        }
    }

    public static void AssertKept(JsonNode? released, JsonNode? today, string place)
    {
        if (released is JsonObject fields && today is JsonObject todaysFields)
        {
            foreach (var (name, value) in fields)
            {
                Assert.True(todaysFields.ContainsKey(name), $"{place} has lost {name}.");
                AssertKept(value, todaysFields[name], $"{place}.{name}");
            }
        }
        else if (released is JsonArray items && today is JsonArray todaysItems)
        {
            Assert.True(items.Count == todaysItems.Count, $"{place} had {items.Count} items, and has {todaysItems.Count}.");
            for (var index = 0; index < items.Count; index++)
                AssertKept(items[index], todaysItems[index], $"{place}[{index}]");
        }
        else if (!IsSameValue(released, today))
        {
            Assert.Fail($"{place} was {released?.ToJsonString() ?? "null"}, and is {today?.ToJsonString() ?? "null"}.");
        }
    }

    /// <summary>The release listed the nameless enterprises that an undo leaves. Today they are listed only on request.</summary>
    private static string AsAskedToday(string path) => path == "/enterprises" ? "/enterprises?include_empty=true" : path;

    /// <summary>Default rules that came after the release are listed too, and must be turned off.</summary>
    private static JsonNode? WithoutOfferedRules(string path, JsonNode? today)
    {
        if (path != "/rules")
            return today;

        foreach (var offered in today!.List("items").Where(rule => (bool)rule["offered"]!))
        {
            Assert.False((bool)offered["enabled"]!);
            today!["items"]!.AsArray().Remove(offered);
        }

        return today;
    }

    /// <summary>An import that the release left half done is finished under today's checks, of which the release lacked these.</summary>
    private static JsonNode? WithoutAddedFlags(string path, JsonNode? today)
    {
        if (path.EndsWith("/problems", StringComparison.Ordinal))
            today!["items"]!.AsArray().RemoveAll(problem => problem!.Text("code") is "income-mismatch" or "unexplained-equity");
        return today;
    }

    private static bool IsSameValue(JsonNode? released, JsonNode? today)
    {
        if (released?.GetValueKind() != JsonValueKind.Number || today?.GetValueKind() != JsonValueKind.Number)
            return JsonNode.DeepEquals(released, today);
        var difference = Math.Abs((double)released - (double)today);
        return difference <= Tolerance * Math.Max(1, Math.Abs((double)released));
    }

    private static JsonNode? Parse(string path, string answer) =>
        path.Contains("format=csv", StringComparison.Ordinal) ? ParseCsv(answer) : JsonNode.Parse(answer);

    /// <summary>Makes an object of each row, so that columns are matched by name.</summary>
    private static JsonArray ParseCsv(string csv)
    {
        using var parser = new TextFieldParser(new StringReader(csv)) { Delimiters = [","], TrimWhiteSpace = false };
        var columns = parser.ReadFields()!;
        var rows = new JsonArray();
        while (parser.ReadFields() is { } cells)
        {
            var row = new JsonObject();
            foreach (var (column, cell) in columns.Zip(cells))
                row[column] = ParseCell(cell);
            rows.Add(row);
        }

        return rows;
    }

    private static JsonValue ParseCell(string cell)
    {
        var isNumber = double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number);
        return isNumber ? JsonValue.Create(number) : JsonValue.Create(cell);
    }
}
