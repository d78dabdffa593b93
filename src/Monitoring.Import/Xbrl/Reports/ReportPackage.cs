using Monitoring.Analysis.Messages;
using Monitoring.Import.Collecting;

namespace Monitoring.Import.Xbrl.Reports;

/// <summary>
/// The layout of a report package: one folder with <c>META-INF</c>, the filer's taxonomy, and <c>reports</c>. Only the reports are read.
/// </summary>
internal static class ReportPackage
{
    /// <summary>
    /// The paths of each report among an archive's, or null if the archive is not one package. The inline documents in a folder under
    /// <c>reports</c> make one report.
    /// </summary>
    public static List<string[]>? ReportsAmong(IReadOnlyList<string> paths)
    {
        var tops = paths.Select(TopFolderIfManifest).OfType<string>().Distinct().ToList();
        if (tops is not [var top] || !paths.All(path => Normal(path).StartsWith(top, StringComparison.Ordinal)))
            return null;

        var folder = $"{top}reports/";
        var documents = paths.Where(IsDocument).Order(StringComparer.Ordinal).ToList();
        var inReports = documents.FindAll(path => Normal(path).StartsWith(folder, StringComparison.OrdinalIgnoreCase));
        if (inReports.Count > 0)
            return [.. inReports.GroupBy(path => ReportOf(path, folder)).Select(report => report.ToArray())];

        // Early packages kept the report wherever their maker chose.
        var elsewhere = documents.FindAll(path => IsInline(path) || HasExtension(path, ".xbrl"));
        if (elsewhere.Count == 0)
            throw new UnreadableFileException(
                "no-report",
                UserMessage.Of("package-without-report", "The package holds a taxonomy, but no report in its folder 'reports'."));
        return [.. elsewhere.Select(path => new[] { path })];
    }

    /// <summary>A package that was unpacked into a folder brings these files along.</summary>
    public static void NoteSupportFile(string file, Intake intake) => intake.NoticeOnce(
        file, "skipped",
        UserMessage.Of("xbrl-support-file", "Skipped, like any other file of an XBRL taxonomy or package that holds no figures."));

    private static string Normal(string path) => path.Replace('\\', '/');

    private static string? TopFolderIfManifest(string path) => Normal(path).Split('/') switch
    {
        ["META-INF", "taxonomyPackage.xml" or "reportPackage.json"] => "",
        [var top, "META-INF", "taxonomyPackage.xml" or "reportPackage.json"] => $"{top}/",
        _ => null,
    };

    private static string ReportOf(string path, string folder) =>
        IsInline(path) && Normal(path)[folder.Length..].Split('/') is [var set, _, ..] ? set : path;

    private static bool IsDocument(string path) => IsInline(path) || HasExtension(path, ".xbrl", ".xml", ".json");

    private static bool IsInline(string path) => HasExtension(path, ".xhtml", ".html", ".htm");

    private static bool HasExtension(string path, params string[] extensions) =>
        extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);
}
