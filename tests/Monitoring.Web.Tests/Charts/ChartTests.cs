using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Web;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.JSInterop;
using Monitoring.Web.Charts;
using Radzen;

namespace Monitoring.Web.Tests.Charts;

public sealed class ChartTests
{
    [Fact]
    public void A_range_is_drawn_only_if_its_edges_part_somewhere()
    {
        var axis = new Axis(0, 1, 0.2);
        List<Dot> flat = [new(1, 0.5, 0.5, 0.5), new(2, 0.7, 0.7, 0.7 + 1e-12)];
        List<Dot> open = [.. flat, new(3, 0.5, 0.4, 0.6)];

        Assert.Empty(ChartData.VisibleRange(flat, axis));
        Assert.Equal(open, ChartData.VisibleRange(open, axis));
    }

    [Fact]
    public void Bars_of_one_name_each_get_a_place_of_their_own()
    {
        var bars = ChartData.Apart([new("0.500", 0), new("0.500", 0), new("0.500", 3)]);

        Assert.Equal(3, bars.Select(bar => bar.Name).Distinct().Count());
        Assert.All(bars, bar => Assert.Equal("0.500", bar.Name.TrimEnd('\u200B')));
    }

    [Fact]
    public async Task A_chart_that_fails_is_logged_and_gives_way_to_its_values()
    {
        var log = new ErrorLog();
        await using var services = new ServiceCollection()
            .AddSingleton<IErrorBoundaryLogger>(log)
            .AddSingleton<NavigationManager, NoNavigation>()
            .AddSingleton<IJSRuntime, NoBrowser>()
            .AddRadzenComponents()
            .BuildServiceProvider();
        await using var renderer = new HtmlRenderer(services, NullLoggerFactory.Instance);
        RenderFragment series = _ => throw new OverflowException();
        var parameters = ParameterView.FromDictionary(
            new Dictionary<string, object?> { ["Summary"] = "Q4 2024: 0.5", ["ChildContent"] = series });

        var html = await renderer.Dispatcher.InvokeAsync(
            async () => (await renderer.RenderComponentAsync<ChartFrame>(parameters)).ToHtmlString());

        Assert.Contains("This chart cannot be drawn. Q4 2024: 0.5", html, StringComparison.Ordinal);
        Assert.IsType<OverflowException>(log.Errors[0]);
    }

    private sealed class NoNavigation : NavigationManager
    {
        public NoNavigation() => Initialize("http://localhost/", "http://localhost/");
    }

    private sealed class NoBrowser : IJSRuntime
    {
        public ValueTask<TValue> InvokeAsync<TValue>(string identifier, object?[]? args) => default;

        public ValueTask<TValue> InvokeAsync<TValue>(string identifier, CancellationToken cancellationToken, object?[]? args) => default;
    }

    private sealed class ErrorLog : IErrorBoundaryLogger
    {
        public List<Exception> Errors { get; } = [];

        public ValueTask LogErrorAsync(Exception exception)
        {
            Errors.Add(exception);
            return ValueTask.CompletedTask;
        }
    }
}
