using Monitoring.Analysis;
using Monitoring.Analysis.Groups;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Collecting;
using Monitoring.Import.Tables;

namespace Monitoring.Import.Groups;

/// <param name="Row">As a spreadsheet numbers it, from 1.</param>
public sealed record EliminationRow(Elimination Entry, string File, int Row)
{
    public Problem ProblemOf(EliminationFault fault) =>
        new(Severity.Refused, "bad-elimination", fault.Message) { File = File, Row = Row, Column = fault.Field };
}

/// <summary>A table of one quarter's eliminations, in any format that a table of statements can have.</summary>
/// <param name="Rows">In file order. If the table has a column of periods, the rows of other quarters are left out.</param>
/// <param name="Problems">If there is one, the table must not be used: a part of a quarter's eliminations gives a wrong statement.</param>
public sealed record EliminationTable(IReadOnlyList<EliminationRow> Rows, IReadOnlyList<Problem> Problems)
{
    public static EliminationTable Read(
        IReadOnlyList<InputFile> files, GroupAccounts group, Quarter period, CancellationToken cancellation = default)
    {
        var rows = new List<EliminationRow>();
        var tablesRead = 0;
        void ReadTable(Table table, Intake into)
        {
            // A workbook may have other sheets, as the template has its guide.
            using var source = table.Open();
            if (EliminationHeader.Find(source) is not { } header)
                return;
            tablesRead++;
            rows.AddRange(new EliminationRows(table, source, header, group, period).Read(into));
        }

        using var intake = new Intake(new(), Limits.Stated, cancellation)
        {
            OtherTableReader = ReadTable,
            IsHeading = EliminationHeader.IsHeading,
        };
        var unread = new List<InputFile>();
        foreach (var file in files)
        {
            var tablesBefore = tablesRead;
            Formats.Read(file, intake);
            if (tablesRead == tablesBefore)
                unread.Add(file);
        }

        using var contents = intake.Finish();
        var problems = contents.Problems.Where(problem => problem.Severity == Severity.Refused).ToList();
        if (problems.Count == 0)
            problems.AddRange(unread.Select(NoHeader));
        if (problems.Count == 0 && rows.Count == 0)
            problems.Add(NoRows(files[0], period));
        return new EliminationTable(rows, problems);
    }

    private static Problem NoHeader(InputFile file)
    {
        var message = UserMessage.Of(
            "no-eliminations-header", "No header was found. A table of eliminations needs the columns kind, from, to and amount.");
        return new Problem(Severity.Refused, Formats.Unknown, message) { File = file.Name };
    }

    private static Problem NoRows(InputFile file, Quarter period) =>
        new(Severity.Refused, "no-eliminations", UserMessage.Of("no-elimination-rows", $"The table has no eliminations for {period}."))
        {
            File = file.Name,
        };
}
