using Monitoring.Analysis.Statements;
using Monitoring.Import.Collecting;

namespace Monitoring.Import;

/// <summary>A filing, and where it was read.</summary>
public sealed record SourcedFiling
{
    internal SourcedFiling(Filing filing, Origin origin, int? row) => (Filing, Origin, Row) = (filing, origin, row);

    public Filing Filing { get; }

    /// <summary>Of joined forms, the balance sheet's.</summary>
    public string File => Origin.File;

    public int? Row { get; }

    internal Origin Origin { get; }

    /// <summary>The finding, with the file, the row and the column as written.</summary>
    public Problem ToProblem(Finding finding)
    {
        var (origin, row) = Origin.PartWith(finding.Field) ?? (Origin, Row);
        return new(finding.Severity, finding.Code, finding.Message)
        {
            UserMessage = finding.UserMessage,
            File = origin.File,
            Row = row,
            Column = ColumnOf(finding, origin),
            Value = finding.Suspects.Count > 0 ? null : Excerpt.Of(finding.Value),
            Enterprise = Excerpt.Of(Filing.Enterprise),
            Period = Filing.Statement.Period.ToString(),
        };
    }

    private static string? ColumnOf(Finding finding, Origin origin)
    {
        if (finding.Suspects.Count == 0)
            return finding.Field is null ? null : origin.ColumnOf(finding.Field);
        var columns = finding.Suspects.Select(item => origin.ColumnOf(item.Id)).OfType<string>();
        return Labels.Tidy(string.Join(", ", columns));
    }
}
