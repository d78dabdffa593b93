using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Collecting;
using Monitoring.Import.Tables;
using Monitoring.Import.Values;

namespace Monitoring.Import.Outcomes;

public sealed record OutcomeRow(string Enterprise, DateOnly FailedOn, string File, int Row);

/// <summary>A table of failures, <c>enterprise</c> and <c>failed_on</c>, in any format that a table of statements can have.</summary>
/// <param name="Rows">One for each enterprise, in file order.</param>
/// <param name="Refused">How many rows.</param>
public sealed record OutcomeTable(IReadOnlyList<OutcomeRow> Rows, IReadOnlyList<Problem> Problems, int Refused, bool HasUnreadableFile)
{
    private static readonly string[] DateHeaders =
    [
        .. "failed_on|failure date|date of failure|bankruptcy date|дата банкрутства|дата дефолту|date|дата".Split('|')
            .Select(Heading.KeyOf),
    ];

    public static OutcomeTable Read(IReadOnlyList<InputFile> files, DateOnly today, CancellationToken cancellation = default)
    {
        var found = new Dictionary<string, OutcomeRow>();
        var intake = new Intake(new(), Limits.Stated, cancellation) { OtherTableReader = (table, into) => Read(table, into, today, found) };
        using (intake)
        {
            foreach (var file in files)
                Formats.Read(file, intake);
            using var contents = intake.Finish();
            var misplaced = new Problem(
                Severity.Refused, "no-outcomes",
                UserMessage.Of("statements-not-failures", "This holds statements, not a table of failures."));
            return contents.Count == 0
                ? new([.. found.Values], contents.Problems, contents.Refused, contents.HasUnreadableFile)
                : new([], [misplaced with { File = files[0].Name }], 0, true);
        }
    }

    private static void Read(Table table, Intake intake, DateOnly today, Dictionary<string, OutcomeRow> found)
    {
        using var rows = table.Open();
        var (header, read, blank) = (FindHeader(rows), new List<OutcomeRow>(), 0);
        while (rows.NextFilled(intake.Cancellation))
        {
            var (code, date) = (header.CodeIn(rows), rows[header.Date].Trim().ToString());
            var day = Dates.DayOf(date.ToLowerInvariant().Replace('і', 'i').TrimEnd('р', '.', ' '));
            if (rows.Fault is null && date.Length == 0 && (!rows.CanShift || rows.Count > header.Date))
            {
                blank++;
            }
            else if (FaultOf(rows, header, code, day, today) is { } fault)
            {
                intake.Report(fault with { File = table.Name, Row = rows.Number, Enterprise = Excerpt.Of(code) });
                intake.CountRefused();
            }
            else
            {
                read.Add(new(code, day!.Value, table.Name, rows.Number));
            }
        }

        // Only now, since a file that turns out to be damaged must leave nothing behind.
        read.ForEach(row => Keep(row, found, intake));
        if (blank > 0)
            intake.Notice(
                table.Name, "no-date",
                UserMessage.Of("rows-without-date", $"Rows with no date, taken as not failed: {blank}."));
    }

    private static Problem? FaultOf(Rows rows, Header header, string code, DateOnly? day, DateOnly today)
    {
        Problem At(int column, string kind, UserMessage message) =>
            new(Severity.Refused, kind, message) { Column = Excerpt.Of(header.Cells[column]), Value = Excerpt.Of(rows[column]) };

        if (rows.Fault is not null || (rows.CanShift && !rows.IsBlankFrom(header.Cells.Length)))
            return new(Severity.Refused, "bad-row", rows.Fault ?? UserMessage.Of(
                "row-wider-than-header", "The row has more cells than the header."));
        if (Labels.CheckCode(code) is { } finding)
            return At(header.Code, finding.Code, finding.UserMessage!);
        if (Codes.IsRounded(code) || code.Contains('\uFFFD'))
            return At(
                header.Code, "bad-enterprise",
                UserMessage.Of(
                    "enterprise-damaged",
                    "The enterprise's code is damaged. Enter it again as text, and save the file as UTF-8."));
        if (day is null)
            return At(
                header.Date, "bad-date",
                UserMessage.Of("not-a-date", "This is not a date, or can be read in two ways. Write it as 2024-03-31."));
        return day > today ? At(
            header.Date, "future-date",
            UserMessage.Of("failure-in-future", "The date of the failure is in the future.")) : null;
    }

    private static void Keep(OutcomeRow row, Dictionary<string, OutcomeRow> found, Intake intake)
    {
        if (found.TryAdd(row.Enterprise, row) || found[row.Enterprise] is var other && other.FailedOn == row.FailedOn)
            return;

        found[row.Enterprise] = row.FailedOn < other.FailedOn ? row : other;
        var message = UserMessage.Of(
            "failure-dates-differ",
            $"Row {other.Row} gives another date. The earlier one counts: {found[row.Enterprise].FailedOn:O}.");
        intake.Report(new(Severity.Flagged, "two-dates", message) { File = row.File, Row = row.Row, Enterprise = row.Enterprise });
    }

    private static Header FindHeader(Rows rows)
    {
        while (rows.Next() && rows.Number <= SheetRouter.HeadRows)
        {
            if (!rows.IsBlankFrom(Limits.Columns))
                throw Limits.TooManyColumns();
            var cells = rows.ToArray();
            var keys = Array.ConvertAll(cells, cell => Heading.KeyOf(Excerpt.Of(cell) ?? ""));
            var date = DateHeaders.Select(name => Array.IndexOf(keys, name)).FirstOrDefault(column => column >= 0, -1);
            var codes = cells.Select((cell, column) => (Column: column, Heading: Heading.Of(cell) as FieldHeading))
                .Where(cell => cell.Heading?.Field == Field.Enterprise).OrderBy(cell => cell.Heading!.Rank).ToList();

            // A table of statements has enterprises and dates too.
            if (date >= 0 && codes is [var code, ..]
                && (keys[date] == DateHeaders[0] || !new HeadRow(rows.Number, cells, new(mapping: null)).IsHeader))
                return new(cells, code.Column, code.Heading!.IsEdrpou, date);
        }

        throw new UnreadableFileException(
            Formats.Unknown,
            UserMessage.Of(
                "no-failures-header",
                "No header was found. A table of failures needs the columns enterprise and failed_on."));
    }

    private sealed record Header(string[] Cells, int Code, bool IsEdrpou, int Date)
    {
        public string CodeIn(Cells row)
        {
            var written = row[Code].Trim().ToString();
            var text = Labels.Tidy(written is ['=', '"', .. var inner, '"'] ? inner : written) ?? "";
            return IsEdrpou ? Codes.Edrpou(text) : text;
        }
    }
}
