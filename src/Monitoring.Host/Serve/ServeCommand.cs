using System.CommandLine;
using System.Net.Sockets;
using Monitoring.Host.Database;
using Monitoring.Platform.Alerting.Channels;
using Monitoring.Platform.Core.Configuration;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Tenancy.ApiKeys;
using Npgsql;
using static Monitoring.Host.Serve.SettingCheck;

namespace Monitoring.Host.Serve;

internal static class ServeCommand
{
    public const string DefaultUrls = "http://127.0.0.1:5080";

    /// <summary>Runs once the platform is listening.</summary>
    public delegate Task Started(WebApplication app, TextWriter output, TextWriter progress, CancellationToken cancellation);

    public static Command Create() => Create("serve", "Run the platform.", DataDirectory.Default, (_, _, _, _) => Task.CompletedTask);

    public static Command Create(string name, string description, string dataDirectory, Started started)
    {
        var urls = new Option<string>("--urls")
        {
            Description = "Where to listen; several are separated by ';'.",
            DefaultValueFactory = _ => Setting("ASPNETCORE_URLS") ?? DefaultUrls,
        };
        urls.Validators.Add(result =>
        {
            if (result.GetValueOrDefault<string>().Split(';').FirstOrDefault(url => !IsAddress(url)) is { } bad)
                result.AddError($"--urls: '{bad}' is not an address such as {DefaultUrls}.");
        });
        var folder = new Option<string>("--data-dir")
        {
            Description = "Where the embedded database and the operator's key are kept.",
            DefaultValueFactory = _ => dataDirectory,
        };

        var command = new Command(name, description) { urls, folder };
        command.SetAction(async (parsed, cancellation) =>
        {
            var output = parsed.InvocationConfiguration.Output;
            var progress = parsed.InvocationConfiguration.Error;
            try
            {
                var fullPath = Path.GetFullPath(parsed.GetRequiredValue(folder));
                return await RunAsync(parsed.GetRequiredValue(urls), fullPath, started, output, progress, cancellation);
            }
            catch (OperationCanceledException)
            {
                return ExitCode.Done;
            }
            catch (SettingException wrong)
            {
                await progress.WriteLineAsync(wrong.Message);
                return ExitCode.WrongUsage;
            }
            catch (InvalidOperationException error) when (error.Message.Contains("HTTPS endpoint", StringComparison.Ordinal))
            {
                await progress.WriteLineAsync("An https address needs Kestrel__Certificates__Default__Path. Or end TLS at a proxy.");
                return ExitCode.WrongUsage;
            }
            catch (Exception error) when (error is DatabaseStartException or UnusableDatabaseException or NpgsqlException or IOException
                or SocketException or UnauthorizedAccessException)
            {
                await progress.WriteLineAsync(error is NpgsqlException ? $"The database cannot be used: {error.Message}" : error.Message);
                return ExitCode.Failed;
            }
        });
        return command;
    }

    private static async Task<int> RunAsync(
        string urls, string folder, Started started, TextWriter output, TextWriter progress, CancellationToken cancellation)
    {
        var external = Setting("ConnectionStrings__Monitoring");
        var givenKey = Setting("Monitoring__OperatorKey");
        if (Fault() is { } fault)
        {
            await progress.WriteLineAsync(fault);
            return ExitCode.WrongUsage;
        }

        foreach (var warning in Warnings())
            await progress.WriteLineAsync(warning);
        await using var embedded = external is null ? await EmbeddedPostgres.StartAsync(folder, progress, cancellation) : null;
        var keyFile = Path.Combine(folder, "operator-key");
        var settings = new PlatformSettings(
            external ?? embedded!.ConnectionString, givenKey ?? OperatorKeyIn(keyFile), SingleNode: external is null);
        await using var app = await Service.StartAsync(settings, urls, cancellation);
        try
        {
            await progress.WriteLineAsync($"Listening on {string.Join(", ", app.Urls)}. The API reference is at {app.Urls.First()}/api.");
            if (givenKey is null)
                await progress.WriteLineAsync($"The operator's key is in {keyFile}.");
            foreach (var notice in app.Services.GetRequiredService<ChannelRegistry>().WhyAnyIsOff)
                await progress.WriteLineAsync(notice.Text);
            await started(app, output, progress, cancellation);
        }
        catch
        {
            await app.StopAsync(CancellationToken.None);
            throw;
        }

        await app.WaitForShutdownAsync(cancellation);
        return ExitCode.Done;
    }

    private static string OperatorKeyIn(string file)
    {
        if (File.Exists(file) && File.ReadAllText(file).Trim() is { Length: >= MinKeyLength } kept)
            return kept;
        var key = ApiKey.NewSecret();
        DataDirectory.Create(Path.GetDirectoryName(file)!);
        DataDirectory.WriteSecret(file, key);
        return key;
    }

    private static bool IsAddress(string url) =>
        Uri.TryCreate(url.Replace("//*", "//any", StringComparison.Ordinal).Replace("//+", "//any", StringComparison.Ordinal),
            UriKind.Absolute, out var address)
        && address is { Scheme: "http" or "https", PathAndQuery: "/" };
}
