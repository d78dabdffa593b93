using System.Diagnostics.Metrics;
using System.Text.RegularExpressions;
using Microsoft.Extensions.DependencyInjection;
using Monitoring.Platform.Alerting.Delivery;
using Monitoring.Platform.Alerting.Scans;
using Monitoring.Platform.Core.Api;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Core.Telemetry;

public sealed partial class CounterTests(TestPostgres postgres)
{
    [Fact]
    public async Task Every_series_that_the_rules_and_the_dashboard_use_exists_before_anything_has_happened()
    {
        await using var service = await TestService.StartAsync(await postgres.CreateDatabaseAsync());
        string[] files = ["deploy/prometheus/rules.yaml", "deploy/grafana/dashboard.json"];
        var queries = string.Concat(files.Select(file => File.ReadAllText(Checkout.PathOf(file))));
        var used = Series().Matches(queries.Replace("\\\"", "\"", StringComparison.Ordinal)).Select(match => match.Value).ToList();

        var published = SeriesOf(service.Services.GetRequiredService<IMeterFactory>());

        Assert.Contains("monitoring_scans_total{status=\"failed\"}", used);
        Assert.Empty(used.Except(published));
        Assert.All(Enum.GetValues<ScanStatus>(), status => Assert.Contains(StatusSeries("scans", status.Word()), published));
        Assert.All(Enum.GetValues<DeliveryStatus>(), status => Assert.Contains(StatusSeries("deliveries", status.Word()), published));
    }

    private static string StatusSeries(string counter, string status) => $"monitoring_{counter}_total{{status=\"{status}\"}}";

    /// <summary>What an exporter that starts now would see, named as Prometheus names it.</summary>
    private static HashSet<string> SeriesOf(IMeterFactory meters)
    {
        var series = new HashSet<string>();
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Meter.Scope == meters && instrument.IsObservable)
                listener.EnableMeasurementEvents(instrument);
        };
        listener.SetMeasurementEventCallback<int>((instrument, _, tags, _) => Note(instrument, tags));
        listener.SetMeasurementEventCallback<long>((instrument, _, tags, _) => Note(instrument, tags));
        listener.SetMeasurementEventCallback<double>((instrument, _, tags, _) => Note(instrument, tags));
        listener.Start();
        listener.RecordObservableInstruments();
        return series;

        void Note(Instrument instrument, ReadOnlySpan<KeyValuePair<string, object?>> tags)
        {
            var unit = instrument.Unit == "s" ? "_seconds" : "";
            var name = instrument.Name.Replace('.', '_') + unit + (instrument is ObservableCounter<long> ? "_total" : "");
            series.Add(name);
            foreach (var (tag, value) in tags)
                series.Add($"{name}{{{tag}=\"{value}\"}}");
        }
    }

    [GeneratedRegex("""monitoring_[a-z_]+(\{\w+="\w+"\})?""")]
    private static partial Regex Series();
}
