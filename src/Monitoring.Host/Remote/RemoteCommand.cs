using System.CommandLine;
using System.Net;
using Monitoring.Host.Serve;

namespace Monitoring.Host.Remote;

/// <summary>A command that works through a running platform's API.</summary>
internal abstract class RemoteCommand : Command
{
    private const string KeyVariable = "MONITORING_KEY";

    private readonly Option<string> url = new("--url")
    {
        Description = "The platform's address.",
        DefaultValueFactory = _ => ServeCommand.DefaultUrls,
    };

    private readonly Option<string> key = new("--key");
    private readonly string requiredKey;

    /// <param name="requiredKey">Names the kind of key that the command needs, for its help and its errors.</param>
    protected RemoteCommand(string name, string description, string requiredKey) : base(name, description)
    {
        this.requiredKey = requiredKey;
        key.Description = $"{requiredKey}. {KeyVariable} keeps it out of the shell's history.";
        Options.Add(url);
        Options.Add(key);
        SetAction(ConnectAsync);
    }

    protected static bool IsFault(Exception error) =>
        error is HttpRequestException or IOException or UnauthorizedAccessException or OperationCanceledException;

    protected static int Stop(ParseResult parsed, int code, string message)
    {
        parsed.InvocationConfiguration.Error.WriteLine(message);
        return code;
    }

    protected static string CauseOf(Exception fault) => fault switch
    {
        OperationCanceledException => "Stopped.",
        HttpRequestException { HttpRequestError: HttpRequestError.SecureConnectionError } =>
            $"No TLS connection could be made. For plain HTTP, begin --url with http://. {fault.GetBaseException().Message}",
        HttpRequestException { InnerException: IOException } => $"The connection broke off. {fault.GetBaseException().Message}",
        _ => fault.Message,
    };

    protected abstract Task<int> RunAsync(ParseResult parsed, PlatformClient platform, CancellationToken cancellation);

    private async Task<int> ConnectAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var secret = (parsed.GetValue(key) ?? Environment.GetEnvironmentVariable(KeyVariable))?.Trim();
        if (string.IsNullOrEmpty(secret) || secret.AsSpan().ContainsAnyExceptInRange('!', '~'))
            return Stop(parsed, ExitCode.WrongUsage, $"Give an API key with --key, or in {KeyVariable}.");
        if (!Uri.TryCreate(parsed.GetValue(url), UriKind.Absolute, out var address) || address.Scheme is not ("http" or "https"))
            return Stop(parsed, ExitCode.WrongUsage, "--url must be an address such as https://monitoring.example.org.");

        using var platform = new PlatformClient(address, secret);
        try
        {
            return await RunAsync(parsed, platform, cancellation);
        }
        catch (HttpRequestException refusal) when (refusal.StatusCode == HttpStatusCode.Forbidden)
        {
            return Stop(parsed, ExitCode.Failed, $"{refusal.Message} {requiredKey} is needed.");
        }
        catch (Exception fault) when (IsFault(fault))
        {
            return Stop(parsed, ExitCode.Failed, CauseOf(fault));
        }
    }
}
