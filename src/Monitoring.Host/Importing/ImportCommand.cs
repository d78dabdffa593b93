using System.CommandLine;
using System.CommandLine.Parsing;
using System.Net;
using Monitoring.Host.Assess;
using Monitoring.Host.Remote;
using Monitoring.Import;
using Monitoring.Import.Mappings;
using Monitoring.Platform.Filings.Imports;

namespace Monitoring.Host.Importing;

/// <summary><c>monitoring import</c>: sends files to a running platform, and follows the import to its end.</summary>
internal sealed class ImportCommand : RemoteCommand
{
    private readonly Option<bool> dryRun = new("--dry-run") { Description = "Only report what the import would do." };
    private readonly Option<bool> peer = new("--peer") { Description = "New enterprises only fill cohorts, and are not watched." };
    private readonly Option<Guid?> cancel = new("--cancel")
    {
        HelpName = "ID",
        Description = "Send no files, but stop this import. What it has stored stays.",
    };

    private readonly ReadingOptions reading;

    public ImportCommand()
        : base("import", "Sends files to a running platform, and waits until its scores reflect them.", "A key that may file")
    {
        Options.Add(dryRun);
        Options.Add(peer);
        Options.Add(cancel);
        reading = new(this);

        // Cancelling takes no files, so the validator asks for them in place of the parser.
        Arguments[0].Arity = ArgumentArity.ZeroOrMore;
        Validators.Add(RequireFilesOrCancel);
    }

    private static string Summary(ImportView import)
    {
        var heading = import.DryRun ? "Dry run, nothing stored: " : $"Import {import.Id}: ";
        var summary = heading + FormattableString.Invariant(
            $"{import.Accepted:N0} accepted, {import.Restated:N0} restated, {import.Unchanged:N0} unchanged, {import.Refused:N0} refused.");
        if (import.Pending > 0)
            summary += FormattableString.Invariant($" Waiting for approval, and not yet in any score: {import.Pending:N0}.");
        if (import.Relabelled > 0)
            summary += FormattableString.Invariant($" Enterprises relabelled: {import.Relabelled:N0}.");
        if (import.NewLabels is { Sectors: [_, ..] sectors })
            summary += $" New sectors: {string.Join(", ", sectors)}.";
        if (import.NewLabels is { Groups: [_, ..] groups })
            summary += $" New groups: {string.Join(", ", groups)}.";
        return import.Cancelled ? $"{summary} It was cancelled." : summary;
    }

    protected override async Task<int> RunAsync(ParseResult parsed, PlatformClient platform, CancellationToken cancellation)
    {
        var client = new ImportClient(platform);
        if (parsed.GetValue(cancel) is not { } id)
            return await SendAsync(parsed, client, cancellation);

        var cancelled = await client.CancelAsync(id, cancellation);
        await parsed.InvocationConfiguration.Output.WriteLineAsync(Summary(cancelled));
        return ExitCode.Done;
    }

    private async Task<int> SendAsync(ParseResult parsed, ImportClient client, CancellationToken cancellation)
    {
        var error = parsed.InvocationConfiguration.Error;
        using var given = GivenFiles.At(reading.Paths(parsed), error);
        if (given is null || reading.LoadMapping(parsed) is not { } mapping)
            return ExitCode.Failed;

        ImportView? import = null;
        try
        {
            using var archive = UploadArchive.Of(given.Files);
            await ImportProgress.ShowAsync(error, async progress =>
            {
                using var upload = new Upload(archive is null ? given.Files : [archive.AsInputFile], progress.ShowUpload);
                if (!mapping.IsEmpty)
                    upload.Content.Add(new StringContent(MappingJson.Write(mapping)), StartImport.MappingPart, "mapping.json");
                import = await client.StartAsync(upload.Content, Query(parsed), cancellation);
                import = await client.FollowAsync(import, progress.ShowStatus, cancellation);
            });
            var problems = await client.ProblemsAsync(import!, cancellation);
            if (archive is not null)
                problems = problems.ConvertAll(archive.WithOriginalNames);
            return Report(import!, problems, parsed.InvocationConfiguration);
        }
        catch (Exception fault) when (IsFault(fault) && import is not null
            && fault is not HttpRequestException { StatusCode: HttpStatusCode.Unauthorized or HttpStatusCode.NotFound })
        {
            var advice = $"The import goes on: see /api/v1/imports/{import.Id}. To stop it, run: monitoring import --cancel {import.Id}";
            return Stop(parsed, ExitCode.Failed, $"{CauseOf(fault)} {advice}");
        }
    }

    private static int Report(ImportView import, List<Problem> problems, InvocationConfiguration console)
    {
        ProblemText.Write(problems, console.Error);
        console.Output.WriteLine(Summary(import));
        if (import.Status == ImportStatus.Failed)
            return ExitCode.Failed;
        var someRefused = import.Refused > 0 || problems.Exists(problem => problem.Severity == Analysis.Statements.Severity.Refused);
        return someRefused ? ExitCode.SomeRefused : ExitCode.Done;
    }

    private void RequireFilesOrCancel(CommandResult result)
    {
        var hasFiles = result.GetResult(Arguments[0]) is { Tokens.Count: > 0 };
        var cancels = result.GetResult(cancel) is not null;
        if (hasFiles == cancels)
            result.AddError("Give either the files to import, or --cancel with an import's id.");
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
