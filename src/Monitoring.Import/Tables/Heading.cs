using Monitoring.Analysis.Statements;
using Monitoring.Import.Forms;
using Monitoring.Import.Values;

namespace Monitoring.Import.Tables;

/// <summary>The columns of a table that are not figures.</summary>
internal enum Field
{
    Enterprise,
    Name,
    Sector,
    Region,
    Group,
    Tags,
    Period,
    Year,
    Quarter,
    Months,
    CashFlowMonths,
    Unit,
    Currency,
}

/// <summary>What a header cell means.</summary>
internal abstract record Heading
{
    /// <summary>Null if it means nothing that can be read.</summary>
    public static Heading? Of(string text) => WithMeasure(text).Heading;

    /// <summary>An amount's header may end in its unit: <c>Total assets, тис. грн</c>.</summary>
    public static (Heading? Heading, Measure? Measure) WithMeasure(string text)
    {
        const int LongestMeasure = 40;
        if (text.Length is 0 or > 200)
            return default;

        // A key has no signs, so it would lose the currency of "Revenue, €".
        var whole = Named(text);
        if (whole is not null && !text.AsSpan().ContainsAny("$€£₴"))
            return (whole, null);
        for (var end = Math.Max(1, text.Length - LongestMeasure); end < text.Length - 1; end++)
        {
            if (text[end] is ',' or '(' or '[' or ' ' or '\n' && Named(text[..end]) is { } amount and (ItemHeading or LineHeading)
                && amount != new ItemHeading(Item.Headcount) && Measure.Of(text[end..].TrimStart(',', ' ')) is { } measure)
                return (amount, measure);
        }

        return (whole, null);
    }

    /// <summary>
    /// Letters and digits only, in lower case, so that <c>Total Assets</c> is <c>total_assets</c>. A % stays: a share is no amount.
    /// </summary>
    public static string KeyOf(string text)
    {
        Span<char> key = stackalloc char[text.Length];
        var length = 0;
        foreach (var letter in text)
        {
            if ((char.IsLetterOrDigit(letter) && letter != 'ʼ') || letter == '%')
                key[length++] = char.ToLowerInvariant(letter) is var lower && lower == 'і' ? 'i' : lower;
        }

        return new(key[..length]);
    }

    private static Heading? Named(string text)
    {
        var key = KeyOf(Codes.WithoutZeroFraction(text));
        return LineHeading.Parse(key) ?? ColumnNames.Find(key);
    }
}

/// <param name="Rank">Of two columns for one field, the lower is read: <c>edrpou</c> before <c>code</c>.</param>
/// <param name="IsEdrpou">Whether its codes have eight digits.</param>
internal sealed record FieldHeading(Field Field, int Rank, bool IsEdrpou = false) : Heading
{
    public bool YieldsToYear { get; init; }
}

internal sealed record ItemHeading(Item Item) : Heading;

/// <param name="Line">See <see cref="Lines"/>.</param>
/// <param name="Graph">The numbered column of the form, as in <c>R1300G4</c>; 0 if not stated.</param>
internal sealed record LineHeading(int Line, int Graph = 0) : Heading
{
    private static readonly string[] Prefixes = ["рядок", "ряд", "код", "стр", "line", "row", "р", "r", "p"];

    public static LineHeading? Parse(ReadOnlySpan<char> key)
    {
        var form = key is ['f' or 'ф', >= '1' and <= '3', _, _, ..] ? key[1] - '0' : 0;
        key = form > 0 ? key[2..] : key;
        foreach (var prefix in Prefixes)
        {
            if (key.StartsWith(prefix))
            {
                key = key[prefix.Length..];
                break;
            }
        }

        var graph = key is [.., 'g' or 'г', >= '3' and <= '6'] ? key[^1] - '0' : 0;
        key = graph > 0 ? key[..^2] : key;
        if (key.Length is < 2 or > 4 || !Numbers.TryParseInteger(key, out var code))
            return null;
        if (code is >= 1000 and < 4000)
            return new((int)code, graph);
        return form is 1 or 2 && code < 1000 ? new(Lines.Old(form, (int)code), graph) : null;
    }

    /// <summary>Which period its graph is for. Null for a graph that is not read.</summary>
    /// <param name="hasOutflowColumns">Whether the cash flows are those of Form 3-н, with two graphs a period.</param>
    public LineCell? Place(int cell, bool hasOutflowColumns) => this switch
    {
        { Graph: 0 } => new(Line, false, cell),
        { Line: 3195 } when hasOutflowColumns => new(Graph % 2 == 0 ? Lines.OperatingOutflow : Line, Graph > 4, cell),
        { Graph: > 4 } => null,
        _ when hasOutflowColumns && Lines.FormOf(Line) == Form.CashFlow => null,
        _ => new(Line, Graph == (Lines.FormOf(Line).IsBalance() ? 3 : 4), cell),
    };
}
