using Radzen.Blazor;

namespace Monitoring.Web.Charts;

/// <summary>A band that is only a background. Radzen's own takes the tooltip from every point that lies in it.</summary>
public sealed class Band : RadzenSeriesReferenceBand, IChartSeriesOverlay
{
    bool IChartSeriesOverlay.Contains(double mouseX, double mouseY, int tolerance) => false;
}
