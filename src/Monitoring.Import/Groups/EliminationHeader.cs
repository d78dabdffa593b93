using Monitoring.Analysis.Messages;
using Monitoring.Import.Tables;
using Monitoring.Import.Values;

namespace Monitoring.Import.Groups;

/// <summary>Where the columns of a table of eliminations are. A column that it lacks is at -1.</summary>
/// <param name="Measure">What the amount's heading, or else a title above it, says that amounts are counted in.</param>
internal sealed record EliminationHeader(
    string[] Cells, int Row, int Kind, int From, int To, int Amount, int Period, int Unit, int Currency, Measure Measure)
{
    private const string KindNames = "kind|type|вид|тип";
    private const string FromNames = "from|creditor|seller|від|від кого|кредитор|продавець";
    private const string ToNames = "to|debtor|buyer|до|до кого|кому|боржник|дебітор|покупець";
    private const string AmountNames = "amount|sum|сума";

    private static readonly HashSet<string> NeededKeys =
        [.. string.Join('|', KindNames, FromNames, ToNames, AmountNames).Split('|').Select(Heading.KeyOf)];

    public static bool IsHeading(string cell) => NeededKeys.Contains(KeyOf(cell));

    /// <summary>Moves to the header. Null if the table has none.</summary>
    public static EliminationHeader? Find(Rows rows)
    {
        var title = new List<string>();
        while (rows.Next() && rows.Number <= SheetRouter.HeadRows)
        {
            var cells = rows.ToArray();
            if (Of(cells, rows.Number, title) is { } header)
                return header;
            title.AddRange(cells);
        }

        return null;
    }

    private static EliminationHeader? Of(string[] cells, int row, List<string> title)
    {
        var keys = Array.ConvertAll(cells, KeyOf);
        int[] ColumnsOf(string names) => [.. names.Split('|').SelectMany(name => ColumnsWith(keys, Heading.KeyOf(name)))];
        int ColumnOf(string names) => ColumnsOf(names).FirstOrDefault(-1);

        int[] needed = [ColumnOf(KindNames), ColumnOf(FromNames), ColumnOf(ToNames), ColumnOf(AmountNames)];
        if (needed.Contains(-1))
            return null;
        if (needed.FirstOrDefault(column => ColumnsWith(keys, keys[column]).Count() > 1, -1) is >= 0 and var doubled)
        {
            var message = UserMessage.Of("elimination-column-doubled", $"Two columns are headed '{cells[doubled]}'. Keep one of them.");
            throw new UnreadableFileException("duplicate-column", message);
        }

        var measure = Measure.InTitle([cells[needed[3]], .. title]);
        return new EliminationHeader(
            cells, row, needed[0], needed[1], needed[2], needed[3], ColumnOf("period|quarter|період|квартал"),
            ColumnOf("unit|units|одиниця|одиниця виміру"), ColumnOf("currency|валюта"), measure);
    }

    /// <summary>A heading may go on after its name, as "Amount, thousand UAH" does.</summary>
    private static string KeyOf(string cell) => Heading.KeyOf((Excerpt.Of(cell) ?? "").Split(',', '(', '[')[0]);

    private static IEnumerable<int> ColumnsWith(string[] keys, string key) =>
        Enumerable.Range(0, keys.Length).Where(column => keys[column] == key);
}
