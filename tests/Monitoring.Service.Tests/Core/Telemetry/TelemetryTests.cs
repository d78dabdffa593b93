using System.Text;
using Monitoring.Service.Tests.Alerting;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Core.Telemetry;

public sealed class TelemetryTests(TestPostgres postgres)
{
    private const decimal Figure = 731_946_258;

    [Fact]
    public async Task One_trace_runs_from_the_request_to_the_delivery_and_nothing_exported_holds_a_figure_or_a_secret()
    {
        await using var collector = await WebhookReceiver.StartAsync();
        await using var receiver = await WebhookReceiver.StartAsync();
        using var service = await ServiceProcess.StartAsync(await postgres.CreateDatabaseAsync(), new Dictionary<string, string>
        {
            ["OTEL_EXPORTER_OTLP_ENDPOINT"] = collector.Url,
            ["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf",
            ["OTEL_BSP_SCHEDULE_DELAY"] = "200",
            ["OTEL_METRIC_EXPORT_INTERVAL"] = "1000",
            ["Monitoring__Webhooks__AllowPrivateAddresses"] = "true",
            ["Monitoring__Scans__Scheduled"] = "false",
            ["Logging__LogLevel__Default"] = "Debug",
        });
        var admin = await service.NewTenantAsync();
        var secret = (await admin.PostAsync("/subscriptions", new { channel = "webhook", url = receiver.Url })).Text("secret");
        await admin.ImportAsync(Csv(("A", "2024Q4", Insolvent.With(("revenue", Figure)))));
        await admin.ScanAsync();
        await service.Http.GetAsync("/unsubscribe/a-token-in-a-link", TestContext.Current.CancellationToken);

        string[] path = ["POST /api/v1/imports/", "project", "scan", "deliver"];
        await Eventually.TrueAsync(() => Task.FromResult(
            Spans().GroupBy(span => span.Trace, span => span.Name).Any(trace => !path.Except(trace).Any())
            && Spans().Any(span => span.Name.Contains("unsubscribe", StringComparison.Ordinal))));
        string[] metrics = ["monitoring.import.statements", "monitoring.projection.lag", "monitoring.alerts", "monitoring.deliveries"];
        await Eventually.TrueAsync(() => Task.FromResult(metrics.All(Exported().Contains)));

        foreach (var hidden in new[] { $"{Figure}", secret, admin.Key!, Site.OperatorKey, "a-token-in-a-link" })
            Assert.False((Exported() + service.Log).Contains(hidden, StringComparison.Ordinal), hidden);

        string Exported() => string.Concat(collector.Received.Select(posted => Encoding.Latin1.GetString(posted.Bytes)));

        // ExportTraceServiceRequest.resource_spans (1) . scope_spans (2) . spans (2) . trace_id (1) and name (5)
        IEnumerable<(string Trace, string Name)> Spans() =>
            from posted in collector.Received.Where(posted => posted.Path.EndsWith("/v1/traces", StringComparison.Ordinal))
            from span in Fields(posted.Bytes, 1).SelectMany(resource => Fields(resource, 2)).SelectMany(scope => Fields(scope, 2))
            select (Convert.ToHexString(Fields(span, 1).Single()), Encoding.UTF8.GetString(Fields(span, 5).Single()));
    }

    /// <summary>The length-delimited fields of that number in a Protocol Buffers message.</summary>
    private static IEnumerable<byte[]> Fields(byte[] message, int number)
    {
        using var reader = new BinaryReader(new MemoryStream(message));
        while (reader.BaseStream.Position < message.Length)
        {
            var tag = reader.Read7BitEncodedInt();
            var value = (tag & 7) switch
            {
                0 => BitConverter.GetBytes(reader.Read7BitEncodedInt64()),
                1 => reader.ReadBytes(8),
                2 => reader.ReadBytes(reader.Read7BitEncodedInt()),
                _ => reader.ReadBytes(4),
            };
            if (tag == ((number << 3) | 2))
                yield return value;
        }
    }
}
