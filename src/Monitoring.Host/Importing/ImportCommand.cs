using System.CommandLine;
using Monitoring.Host.Assess;
using Monitoring.Import;
using Monitoring.Platform.Imports;

namespace Monitoring.Host.Importing;

/// <summary><c>monitoring import</c>: sends files to a running platform, and follows the import to its end.</summary>
internal sealed class ImportCommand : Command
{
    private const string KeyVariable = "MONITORING_KEY";

    private readonly Option<string> url = new("--url") { Description = "The platform's address.", DefaultValueFactory = _ => "http://127.0.0.1:5080" };
    private readonly Option<string> key = new("--key") { Description = $"An API key. {KeyVariable} keeps it out of the shell's history." };
    private readonly Option<bool> dryRun = new("--dry-run") { Description = "Only report what the import would do." };
    private readonly Option<bool> peer = new("--peer") { Description = "New enterprises only fill cohorts, and are not watched." };
    private readonly ReadingOptions reading;

    public ImportCommand() : base("import", "Sends files to a running platform, and waits until its scores reflect them.")
    {
        foreach (var option in new Option[] { url, key, dryRun, peer })
            Options.Add(option);
        reading = new(this);
        SetAction(RunAsync);
    }

    private static string Summary(ImportView import) => FormattableString.Invariant(
        $"{(import.DryRun ? "Dry run, nothing stored" : $"Import {import.Id}")}: {import.Accepted:N0} accepted, {import.Restated:N0} restated, ")
        + FormattableString.Invariant($"{import.Unchanged:N0} unchanged, {import.Refused:N0} refused.");

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var error = parsed.InvocationConfiguration.Error;
        var secret = (parsed.GetValue(key) ?? Environment.GetEnvironmentVariable(KeyVariable))?.Trim();
        if (string.IsNullOrEmpty(secret) || secret.AsSpan().ContainsAnyExceptInRange('!', '~'))
            return Stop(ExitCode.WrongUsage, $"Give an API key with --key, or in {KeyVariable}.");
        if (!Uri.TryCreate(parsed.GetValue(url), UriKind.Absolute, out var address) || address.Scheme is not ("http" or "https"))
            return Stop(ExitCode.WrongUsage, "--url must be an address such as https://monitoring.example.org.");

        using var given = GivenFiles.At(reading.Paths(parsed), error);
        if (given is null)
            return ExitCode.Failed;

        using var client = new ImportClient(address, secret);
        ImportView? import = null;
        try
        {
            await ImportProgress.ShowAsync(error, async progress =>
            {
                using var upload = new Upload(given.Files, progress.Sent);
                import = await client.StartAsync(upload.Content, Query(parsed), cancellation);
                import = await client.FollowAsync(import, progress.Reached, cancellation);
            });
            var problems = await client.ProblemsAsync(import!, cancellation);
            return Report(import!, problems, parsed.InvocationConfiguration);
        }
        catch (Exception fault) when (fault is HttpRequestException or IOException or UnauthorizedAccessException or OperationCanceledException)
        {
            var cause = fault is OperationCanceledException ? "Stopped." : fault.Message;
            return Stop(ExitCode.Failed, import is null ? cause : $"{cause} The import goes on: see /api/v1/imports/{import.Id}.");
        }

        int Stop(int code, string message)
        {
            error.WriteLine(message);
            return code;
        }
    }

    private static int Report(ImportView import, List<Problem> problems, InvocationConfiguration console)
    {
        ProblemText.Write(problems, console.Error);
        console.Output.WriteLine(Summary(import));
        return import.Status == ImportStatus.Failed ? ExitCode.Failed
            : problems.Exists(problem => problem.Severity == Analysis.Statements.Severity.Refused) || import.Refused > 0 ? ExitCode.SomeRefused
            : ExitCode.Done;
    }

    private QueryString Query(ParseResult parsed)
    {
        var written = reading.Written(parsed);
        var values = new Dictionary<string, string?>
        {
            ["flows"] = written.Flows,
            ["unit"] = written.Unit,
            ["currency"] = written.Currency,
            ["enterprise"] = written.Enterprise,
            ["period"] = written.Period,
            ["sector"] = written.Sector,
            ["decimal"] = written.DecimalMark,
            ["peer"] = parsed.GetValue(peer) ? "true" : null,
            ["dry_run"] = parsed.GetValue(dryRun) ? "true" : null,
        };
        return QueryString.Create(values.Where(value => value.Value is not null));
    }
}
