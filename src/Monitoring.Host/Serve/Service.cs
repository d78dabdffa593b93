using Monitoring.Platform;
using Monitoring.Platform.Core.Configuration;
using Monitoring.Platform.Core.Storage;
using Monitoring.Web;

namespace Monitoring.Host.Serve;

/// <summary>Puts the platform together as a web application.</summary>
public static class Service
{
    /// <param name="adjust">Runs last, so that it can replace a setting or a service.</param>
    public static async Task<WebApplication> StartAsync(
        PlatformSettings settings, string urls, CancellationToken cancellation, Action<WebApplicationBuilder>? adjust = null)
    {
        // The content root is the program's own folder, so that it behaves the same wherever it is started.
        var builder = WebApplication.CreateBuilder(new WebApplicationOptions
        {
            ContentRootPath = AppContext.BaseDirectory,
            ApplicationName = typeof(Service).Assembly.GetName().Name,
            Args = ["--hostBuilder:reloadConfigOnChange=false"],
        });
        builder.WebHost.UseUrls(urls).ConfigureKestrel(server => server.AddServerHeader = false);
        builder.AddTelemetry();
        builder.AddPlatform(settings);
        builder.AddWeb();
        adjust?.Invoke(builder);
        await DatabaseCheck.RunAsync(settings, builder.Configuration, cancellation);

        var app = builder.Build();
        try
        {
            app.Services.ValidateSettings();
            app.UseWeb();
            app.MapPlatform();
            app.MapHealth();
            app.MapWeb();
            await app.Services.PrepareDatabaseAsync(cancellation);
            await app.StartAsync(cancellation);
            return app;
        }
        catch
        {
            await app.DisposeAsync();
            throw;
        }
    }
}
