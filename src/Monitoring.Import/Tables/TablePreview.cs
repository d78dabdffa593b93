using Monitoring.Import.Captions;
using Monitoring.Import.Forms;
using Monitoring.Import.Mappings;
using Monitoring.Import.Previews;

namespace Monitoring.Import.Tables;

/// <summary>Says how each header of a table was understood.</summary>
internal static class TablePreview
{
    public static SheetPreview Of(Table table, Layout layout, MappingIndex mapping)
    {
        var ranks = new BestRanks(layout.Items.Select(cell => cell.Meaning));
        var named = Enumerable.Range(0, layout.Headers.Length).Where(column => layout.Headers[column].Length > 0);
        return new(table.Name, SheetLayout.Table, [], [.. named.Select(Describe)]) { Sheet = table.Sheet };

        CaptionPreview Describe(int column)
        {
            var header = layout.Headers[column];
            var read = new CaptionPreview(PreviewLog.Shown(header), CaptionUse.Read);
            if (Array.Find(layout.Items, cell => cell.Cell == column) is { } cell)
            {
                var use = cell.Meaning is null ? CaptionUse.Read : ranks.UseOf(cell.Meaning);
                return read with { Use = use, Item = cell.Item.Id, Subtract = cell.Meaning?.Signing == Signing.Reversed };
            }

            var heading = mapping.HeaderOf(header).Heading;
            if (heading is FieldHeading field && layout[field.Field] == column)
                return read with { Item = ColumnNames.IdOf(field.Field) };
            if (heading is LineHeading line && layout.Forms is not null)
                return OfLine(read.Caption, line.Line);
            return read with { Use = mapping.FindCaption(header) is null ? CaptionUse.Unknown : CaptionUse.Ignored };
        }
    }

    public static CaptionPreview OfLine(string caption, int line) =>
        new(caption, Lines.IsMapped(line) ? CaptionUse.Read : CaptionUse.Ignored)
        {
            Line = Lines.CodeOf(line),
            Item = Lines.ItemOf(line)?.Id,
        };
}
