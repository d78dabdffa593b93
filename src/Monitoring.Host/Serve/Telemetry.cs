using Microsoft.AspNetCore.Diagnostics.HealthChecks;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Monitoring.Platform.Core.Telemetry;
using Npgsql;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace Monitoring.Host.Serve;

/// <summary>Logs, metrics, traces and health checks.</summary>
internal static class Telemetry
{
    public static void AddTelemetry(this WebApplicationBuilder builder)
    {
        // Logs go to standard error, because standard output is kept for results.
        builder.Logging.ClearProviders().AddSimpleConsole(console =>
        {
            console.SingleLine = true;
            console.TimestampFormat = "yyyy-MM-dd HH:mm:ss ";
        });
        builder.Logging.AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace).SetMinimumLevel(LogLevel.Warning);

        // Below warnings these quote addresses and bodies, which may hold tokens and figures.
        builder.Logging.AddFilter("Microsoft.AspNetCore", LogLevel.Warning).AddFilter("Npgsql", LogLevel.Warning);

        // Marten logs every parameter of a failed command. The failure is also thrown, and is logged where it is caught.
        builder.Logging.AddFilter("Marten.IDocumentStore", LogLevel.None);

        // Wolverine warns that it found no handlers, though ours are registered by hand.
        builder.Logging.AddFilter("Wolverine.Configuration.HandlerDiscovery", LogLevel.Error);

        // With nowhere to send them, collecting would only cost time.
        if (string.IsNullOrEmpty(builder.Configuration["OTEL_EXPORTER_OTLP_ENDPOINT"]))
            return;
        builder.Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService(builder.Configuration["OTEL_SERVICE_NAME"] ?? "monitoring"))
            .WithLogging()
            .WithMetrics(metrics => metrics
                .AddMeter(PlatformTelemetry.Name, "Marten", "Wolverine*").AddAspNetCoreInstrumentation().AddRuntimeInstrumentation())
            .WithTracing(traces => traces
                .AddSource(PlatformTelemetry.Name, "Marten", "Wolverine").AddNpgsql().AddProcessor<SpanFilter>()
                .AddAspNetCoreInstrumentation(requests => requests.Filter = context => !context.Request.Path.StartsWithSegments("/health")))
            .UseOtlpExporter();
    }

    public static void MapHealth(this WebApplication app)
    {
        app.MapHealthChecks("/health/live", new HealthCheckOptions { Predicate = _ => false, ResponseWriter = WriteAsync })
            .AllowAnonymous();

        // A stalled projection is the same on every node, so a load balancer that asked /health/ready would take them all out.
        var databaseAlone = new HealthCheckOptions { Predicate = check => check.Name == "database", ResponseWriter = WriteAsync };
        app.MapHealthChecks("/health/database", databaseAlone).AllowAnonymous();
        app.MapHealthChecks("/health/ready", new HealthCheckOptions { ResponseWriter = WriteAsync }).AllowAnonymous();
    }

    // No key guards these, so a check that threw does not get to show its message.
    private static Task WriteAsync(HttpContext context, HealthReport report) => context.Response.WriteAsJsonAsync(new
    {
        report.Status,
        Checks = report.Entries.ToDictionary(
            check => check.Key,
            check => new { check.Value.Status, Detail = check.Value.Exception is null ? check.Value.Description : null }),
    });
}
