using Monitoring.Analysis;
using Monitoring.Analysis.Groups;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Collecting;
using Monitoring.Import.Tables;
using Monitoring.Import.Values;

namespace Monitoring.Import.Groups;

/// <summary>Reads the rows below the header of one table of eliminations.</summary>
internal sealed class EliminationRows(Table table, Rows rows, EliminationHeader header, GroupAccounts group, Quarter period)
{
    private readonly HashSet<string> members = [.. group.Members.Select(member => member.Code)];

    /// <summary>The sound rows of the quarter. The faults of the others are reported.</summary>
    public List<EliminationRow> Read(Intake intake)
    {
        var marks = new Lazy<DecimalMarks>(() => DecimalMarks.Survey(AmountTexts(), stated: null, table.ExpectsPoints));
        var cells = new CellReader(rows, column => (header.Cells[column], null), marks);
        var read = new List<EliminationRow>();
        while (rows.NextFilled(intake.Cancellation))
        {
            var entry = EntryOf(cells);
            if (cells.HasFaults)
                cells.Refuse(intake, table.Name, rows.Number, enterprise: null, period: null);
            else if (entry is not null)
                read.Add(new EliminationRow(entry, table.Name, rows.Number));
        }

        return read;
    }

    private Elimination? EntryOf(CellReader cells)
    {
        if (rows.Fault is not null || (rows.CanShift && !rows.IsBlankFrom(header.Cells.Length)))
        {
            cells.Fault("bad-row", rows.Fault ?? UserMessage.Of("row-wider-than-header", "The row has more cells than the header."));
            return null;
        }

        if (!IsOfThisQuarter(cells))
            return null;

        var kind = EliminationWords.KindNamed(rows[header.Kind]);
        if (kind is null)
        {
            var kinds = EliminationWords.All.Select(words => words.Id);
            var message = UserMessage.Of(
                "elimination-kind-unknown", $"'{Excerpt.Of(rows[header.Kind])}' is not a kind of elimination. Write one of: {kinds}.");
            cells.Fault("bad-kind", message, header.Kind);
            return null;
        }

        var from = MemberIn(header.From, cells);
        var to = MemberIn(header.To, cells);
        return AmountOf(cells) is { } amount ? new Elimination(kind.Value, from, to, amount) : null;
    }

    private bool IsOfThisQuarter(CellReader cells)
    {
        if (header.Period < 0)
            return true;

        var written = Periods.Parse(rows[header.Period], table.CountsDaysFrom1904);
        if (written is null)
        {
            var message = UserMessage.Of("elimination-period-unread", "The row's period is not a quarter. Write it as 2024Q4.");
            cells.Fault("bad-period", message, header.Period);
        }

        return written?.Quarter == period;
    }

    /// <summary>A spreadsheet that took a code for a number has dropped its leading zeros, and people may change its letter case.</summary>
    private string MemberIn(int column, CellReader cells)
    {
        var written = rows[column].Trim().ToString();
        var code = Labels.Tidy(written is ['=', '"', .. var inner, '"'] ? inner : written) ?? "";
        if (Array.Find([code, Codes.WithoutZeroFraction(code), Codes.Edrpou(code)], members.Contains) is { } member)
            return member;
        if (members.Where(known => known.Equals(code, StringComparison.OrdinalIgnoreCase)).ToList() is [var inOtherCase])
            return inOtherCase;

        var message = UserMessage.Of("elimination-code-unknown", $"'{Excerpt.Of(code)}' is not the code of a member of the group.");
        cells.Fault("unknown-enterprise", message, column);
        return code;
    }

    /// <summary>In currency units. Null if it is at fault.</summary>
    private decimal? AmountOf(CellReader cells)
    {
        var measure = MeasureOf(cells);
        if (measure.Currency is { } currency && Measure.Settle(currency, group.Currency) != group.Currency)
        {
            var message = UserMessage.Of("elimination-foreign", $"Eliminations must be in {group.Currency}. Translate the amount.");
            cells.Fault("bad-currency", message, header.Amount);
            return null;
        }

        if (rows.IsBlank(header.Amount))
            cells.Fault("no-amount", UserMessage.Of("elimination-no-amount", "The amount is missing."), header.Amount);
        if (!cells.TryNumber(header.Amount, out var number))
        {
            var message = UserMessage.Of(
                "elimination-amount-unread",
                $"'{Excerpt.Of(rows[header.Amount])}' is not an amount, or can be read in two ways. Write it as 1234 or 1234.50.");
            cells.Fault("not-a-number", message, header.Amount);
        }

        if (number is null)
            return null;

        var amount = AmountsBuilder.Scale(Item.Cash, number.Value, measure.Unit ?? 1);
        if (amount is null)
            cells.Fault("too-large", UserMessage.Of("amount-too-large", "The amount is too large to be real. Check it and its unit."));
        return amount;
    }

    /// <summary>The row's own unit and currency come before those of the header.</summary>
    private Measure MeasureOf(CellReader cells)
    {
        var measure = header.Measure;
        if (header.Unit >= 0 && !rows.IsBlank(header.Unit))
        {
            var stated = Measure.Of(rows[header.Unit].Trim().ToString()) ?? new Measure(cells.Number(header.Unit), null);
            measure = new Measure(stated.Unit, stated.Currency ?? measure.Currency);
        }

        if (header.Currency >= 0 && !rows.IsBlank(header.Currency))
            measure = measure with { Currency = Codes.Currency(rows[header.Currency].Trim().ToString()) };
        return measure;
    }

    private IEnumerable<string> AmountTexts()
    {
        using var again = table.Open();
        while (again.Next())
        {
            if (again.Number > header.Row && !again.IsNumber(header.Amount))
                yield return again[header.Amount].ToString();
        }
    }
}
