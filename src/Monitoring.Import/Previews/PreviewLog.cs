using Monitoring.Analysis.Statements;
using Monitoring.Import.Mappings;

namespace Monitoring.Import.Previews;

/// <summary>
/// Keeps as many previews as a person could look through. A sheet that is refused keeps its own, so that it can be mapped.
/// </summary>
internal sealed class PreviewLog(bool isWanted)
{
    private const int MaxSheets = 30;
    private const int MaxColumns = 100;
    private const int MaxCaptions = 500;
    private const int MaxCaptionsInAll = 2_000;

    private readonly List<SheetPreview> sheets = [];
    private int captions;

    public IReadOnlyList<SheetPreview> Sheets => sheets;

    /// <summary>As much of a caption or a heading as a mapping compares, in characters that can be stored.</summary>
    public static string Shown(string text) =>
        Labels.Tidy(string.Concat(text[..Math.Min(text.Length, Mapping.MaxTextLength)].EnumerateRunes())) ?? "";

    public void Add(Func<SheetPreview> describe)
    {
        if (!isWanted || sheets.Count == MaxSheets || captions >= MaxCaptionsInAll)
            return;

        var sheet = describe();
        sheets.Add(sheet with
        {
            Columns = [.. sheet.Columns.Take(MaxColumns)],
            Captions = [.. sheet.Captions.Take(MaxCaptions)],
            Shortened = sheet.Columns.Count > MaxColumns || sheet.Captions.Count > MaxCaptions,
        });
        captions += sheets[^1].Captions.Count;
    }
}
