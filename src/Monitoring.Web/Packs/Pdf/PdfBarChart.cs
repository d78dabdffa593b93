using PdfSharp.Drawing;

namespace Monitoring.Web.Packs.Pdf;

/// <param name="Name">The lines under the bar.</param>
/// <param name="Value">Null if it is unknown. There is then no bar, only its label.</param>
/// <param name="Label">The value in words, which stands above the bar.</param>
internal sealed record PdfBar(IReadOnlyList<string> Name, double? Value, string Label, XColor Colour);

/// <summary>Upright bars that start at 0. Each carries its own value, so there is no axis to read.</summary>
/// <param name="Top">The value at the chart's top, if the scale has a fixed end.</param>
internal sealed record PdfBarChart(string Title, IReadOnlyList<PdfBar> Bars, double? Top = null)
{
    public const double Height = 124;

    private const double Gap = 24;
    private const double PlotTop = 28;
    private const double PlotHeight = 68;
    private const double WidestBar = 26;

    private static readonly TextStyle LabelStyle = new(7.5, Palette.Ink);

    public static void WriteSideBySide(PdfPages pages, params IReadOnlyList<PdfBarChart> charts)
    {
        pages.Y += 6;
        pages.MakeRoom(Height);
        var width = (PdfPages.Width - (Gap * (charts.Count - 1))) / charts.Count;
        foreach (var (place, chart) in charts.Index())
            chart.Draw(pages, PdfPages.Left + (place * (width + Gap)), width);
        pages.Y += Height;
    }

    private void Draw(PdfPages pages, double left, double width)
    {
        pages.Draw(new(Title, TextStyle.Cell with { IsBold = true }), left, pages.Y);

        var highest = Top ?? Math.Max(0, Bars.Max(bar => bar.Value) ?? 0);
        var lowest = Math.Min(0, Bars.Min(bar => bar.Value) ?? 0);
        var scale = highest > lowest ? PlotHeight / (highest - lowest) : 0;
        var plotBottom = pages.Y + PlotTop + PlotHeight;
        var zero = plotBottom + (lowest * scale);

        var slot = width / Bars.Count;
        var barWidth = Math.Min(WidestBar, slot * 0.7);
        foreach (var (place, bar) in Bars.Index())
        {
            var middle = left + ((place + 0.5) * slot);
            var length = (bar.Value ?? 0) * scale;
            var top = Math.Min(zero, zero - length);
            if (length != 0)
                pages.Graphics.DrawRectangle(new XSolidBrush(bar.Colour), middle - (barWidth / 2), top, barWidth, Math.Abs(length));
            pages.Draw(new(bar.Label, LabelStyle), middle, top - LabelStyle.LineHeight, XStringAlignment.Center);
            DrawName(pages, bar, middle, plotBottom + 3);
        }

        pages.Graphics.DrawLine(new XPen(Palette.Edge, 0.5), left, zero, left + width, zero);
    }

    private static void DrawName(PdfPages pages, PdfBar bar, double middle, double top)
    {
        var style = LabelStyle with { Colour = Palette.Muted };
        foreach (var (number, line) in bar.Name.Index())
            pages.Draw(new(line, style), middle, top + (number * style.LineHeight), XStringAlignment.Center);
    }
}
