using Monitoring.Analysis.Statements;
using Monitoring.Import.Forms;
using Monitoring.Import.Tables;
using Monitoring.Import.Values;

namespace Monitoring.Import.Xml;

/// <summary>One kind of XML form, with a fixed cell for each element that is read. An archive's 50,000 files share these few.</summary>
internal sealed class FormKind
{
    private static readonly Dictionary<(string Office, int Number), FormKind> Known = new()
    {
        [("S01", 1)] = new(Lettered, Form.Balance),
        [("S01", 2)] = new(Lettered, Form.Income),
        [("S01", 3)] = new(Suffixed, Form.CashFlow),
        [("S01", 33)] = new(Suffixed, [Form.CashFlow], isIndirect: true),
        [("S01", 100)] = new(Suffixed, Form.Balance, Form.Income),
        [("S01", 110)] = new(Suffixed, Form.Balance, Form.Income),
        [("J09", 1)] = new(Tax, Form.Balance),
        [("J09", 2)] = new(Tax, Form.Income),
        [("J09", 9)] = new(Tax, Form.CashFlow),
        [("J09", 16)] = new(Tax, [Form.CashFlow], isIndirect: true),
        [("J09", 11)] = new(Tax, Form.Balance, Form.Income),
        [("J09", 12)] = new(Tax, Form.Balance, Form.Income),
    };

    private readonly Form[] forms;
    private readonly bool isIndirect;
    private readonly Dictionary<LineHeading, int> cells = [];
    private readonly List<string> names = [];

    private FormKind(Func<LineHeading, string> nameOf, params Form[] forms) : this(nameOf, forms, false)
    {
    }

    private FormKind(Func<LineHeading, string> nameOf, Form[] forms, bool isIndirect)
    {
        (this.forms, this.isIndirect) = (forms, isIndirect);
        var placed = new List<LineCell>();
        var read = Enumerable.Range(1000, 3000).Where(line => Lines.IsMapped(line) || LineSums.Has(line));
        foreach (var line in read.Where(line => forms.Contains(Lines.FormOf(line))))
        {
            foreach (var heading in Enumerable.Range(3, 4).Select(graph => new LineHeading(line, graph)))
            {
                if (heading.Place(names.Count, isIndirect) is not { } cell)
                    continue;
                placed.Add(cell);
                cells.Add(heading, cell.Cell);
                names.Add(nameOf(heading));
            }
        }

        // Any other line shows only that its form was filed, so they share a cell for each form and period.
        placed.AddRange(forms.SelectMany(form => new[] { OtherLines(form, false), OtherLines(form, true) }));
        Set = new(placed, isWholeForm: true) { IsSmall = forms.Length > 1, IsIndirect = isIndirect };
        Covers = Set.Covered.Concat(HasBalance ? [Item.Headcount] : []).ToHashSet();
    }

    public FormSet Set { get; }

    public IReadOnlySet<Item> Covers { get; }

    public bool HasBalance => forms[0] == Form.Balance;

    public int CellCount => names.Count + (2 * forms.Length);

    /// <summary>By <c>C_DOC</c> and <c>C_DOC_SUB</c>, in any version. Null for a form that is not read.</summary>
    public static FormKind? Of(string office, int number) => Known.GetValueOrDefault((office.ToUpperInvariant(), number));

    /// <summary>Null unless the element is a line of this form.</summary>
    public int? CellOf(string element)
    {
        var graph = element switch
        {
            ['A' or 'B', _, _, _, _] => element[0] - 'A' + 3,
            ['A' or 'B', _, _, _, _, '_', >= '3' and <= '6'] or ['R', _, _, _, _, 'G', >= '3' and <= '6'] => element[^1] - '0',
            _ => 0,
        };
        if (graph == 0 || !Numbers.TryParseInteger(element.AsSpan(1, 4), out var code) || code is < 1000 or >= 4000)
            return null;
        var form = Lines.FormOf((int)code);
        if (!forms.Contains(form))
            return null;
        var isPrior = isIndirect ? graph > 4 : graph == (form.IsBalance() ? 3 : 4);
        return cells.TryGetValue(new((int)code, graph), out var cell) ? cell : OtherLines(form, isPrior).Cell;
    }

    public bool IsRead(int cell) => cell < names.Count;

    public string? ElementsOf(string field) => Item.Find(field) is { } item
        ? Labels.Tidy(string.Join(", ", Set.CellsOf(item).Select(cell => names[cell])))
        : field switch { "enterprise" => "TIN", "period" => "PERIOD_YEAR, PERIOD_MONTH", _ => null };

    private static string Lettered(LineHeading heading) => $"{(heading.Graph == 3 ? 'A' : 'B')}{heading.Line}";

    private static string Suffixed(LineHeading heading) =>
        $"{(Lines.FormOf(heading.Line) == Form.Income ? 'B' : 'A')}{heading.Line}_{heading.Graph}";

    private static string Tax(LineHeading heading) => $"R{heading.Line}G{heading.Graph}";

    private LineCell OtherLines(Form form, bool isPrior) => new(
        form switch { Form.Balance => 1998, Form.Income => 2998, _ => 3998 }, isPrior,
        names.Count + (2 * Array.IndexOf(forms, form)) + (isPrior ? 1 : 0));
}
