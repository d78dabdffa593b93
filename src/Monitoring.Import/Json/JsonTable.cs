using System.Text.Json;
using System.Text.RegularExpressions;
using Monitoring.Analysis.Messages;
using Monitoring.Import.Collecting;
using Monitoring.Import.Tables;

namespace Monitoring.Import.Json;

/// <summary>An array of objects, or JSON Lines, as a table: each object is a row, and each name that any of them has is a column.</summary>
internal sealed partial class JsonTable(RowSpool spool, List<string> header)
{
    private readonly Dictionary<string, int> byName = [];
    private readonly Dictionary<string, int> byKey = [];
    private readonly HashSet<int> filled = [];

    public static Format Format { get; } = new(head => Opening().IsMatch(head.Text), Read);

    private static void Read(InputFile file, Intake intake)
    {
        var header = new List<string>();
        using var spool = new RowSpool { Header = header };
        var table = new JsonTable(spool, header);
        using (var records = new JsonRecords(file, intake))
        {
            records.ForEach((record, number) =>
            {
                if (number == 1 && WrappedRows(record) is { } rows)
                {
                    foreach (var (index, row) in rows.EnumerateArray().Index())
                    {
                        intake.CountLine(index + 1, isEmpty: false);
                        table.Add(row, index + 1);
                    }
                }
                else
                {
                    table.Add(record, number);
                }
            });
        }

        SheetRouter.Read(new(file.Name, spool.Open, ExpectsPoints: true), intake);
    }

    /// <summary>As in <c>{"statements": […]}</c>.</summary>
    private static JsonElement? WrappedRows(JsonElement? record) => record is { ValueKind: JsonValueKind.Object } wrapper
        && wrapper.EnumerateObject().Count() < 4 && wrapper.EnumerateObject().Where(IsRows).ToList() is [var only] ? only.Value : null;

    private static bool IsRows(JsonProperty property) =>
        property.Value.ValueKind == JsonValueKind.Array && property.Value.GetArrayLength() > 0
            && property.Value[0].ValueKind == JsonValueKind.Object;

    private static string TextOf(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Null => "",
        JsonValueKind.String => value.GetString()!,
        JsonValueKind.Array when value.EnumerateArray().All(tag => tag.ValueKind == JsonValueKind.String) =>
            string.Concat(value.EnumerateArray().Select(tag => $"{tag.GetString()};")),
        _ => value.GetRawText(),
    };

    [GeneratedRegex("""^(?:\{\s*(?:["}']|$)|\[\s*(?:[\[\]{]|$))""")]
    private static partial Regex Opening();

    private void Add(JsonElement? record, int number)
    {
        filled.Clear();
        UserMessage? fault;
        try
        {
            fault = record switch
            {
                null => UserMessage.Of("json-line-invalid", "The line is not valid JSON."),
                { ValueKind: JsonValueKind.Object } row => AddCells(row),
                _ => UserMessage.Of("json-row-not-an-object", "A row must be a JSON object, with a name for each value."),
            };
        }
        catch (InvalidOperationException)
        {
            fault = UserMessage.Of("json-row-not-unicode", "The row holds text that is not valid Unicode.");
        }

        spool.EndRow(number, fault);
    }

    /// <returns>What is wrong with the row.</returns>
    private UserMessage? AddCells(JsonElement row)
    {
        UserMessage? fault = null;
        foreach (var property in row.EnumerateObject())
        {
            // The API takes a statement with its amounts under "items".
            if (property.NameEquals("items") && property.Value.ValueKind == JsonValueKind.Object)
                fault = AddCells(property.Value) ?? fault;
            else if (ColumnOf(property.Name) is var column && filled.Add(column))
                spool.Set(column, TextOf(property.Value), property.Value.ValueKind == JsonValueKind.Number);
            else
                fault = UserMessage.Of("json-name-repeated", $"The row gives '{Excerpt.Of(property.Name)}' twice.");
        }

        return fault;
    }

    private int ColumnOf(string name)
    {
        name = LongText.Shorten(name);
        if (byName.TryGetValue(name, out var column))
            return column;
        if (byName.Count == Limits.Columns)
            throw Limits.TooManyColumns();
        var key = Heading.Of(name) is null ? name : Heading.KeyOf(name);
        if (byKey.TryAdd(key, header.Count))
            header.Add(name.Length > 300 ? Excerpt.Of(name) ?? "" : name);
        return byName[name] = byKey[key];
    }
}
