using System.CommandLine;
using System.Text.Json;
using Monitoring.Analysis;
using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Reviews;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using Monitoring.Host.Assess;
using Monitoring.Import;
using Monitoring.Import.Exports;

namespace Monitoring.Host.Reviews;

/// <summary><c>monitoring review</c>: makes the sector review from files, with no database.</summary>
internal sealed class ReviewCommand : Command
{
    private readonly Option<string> by = new("--by")
    {
        HelpName = "LIST",
        Description = "Any of sector (the division), section, size, region and group, parted by commas. With none, there are only totals.",
    };

    private readonly Option<string> periods = new("--periods")
    {
        HelpName = "LIST",
        Description = "Years or quarters, parted by commas. Default: the last five year ends.",
    };

    private readonly Option<bool> constant = new("--constant")
    {
        Description = "Keep only those with a statement in every period, each at its size in the first.",
    };

    private readonly Option<string> method =
        new("--method") { HelpName = "ID", Description = "What says who is at crisis. Default: rating." };
    private readonly Option<string> ratios = new("--ratios")
    {
        HelpName = "LIST",
        Description = "Add the quartiles and the weighted value of these ratios, parted by commas.",
    };

    private readonly Option<bool> publish =
        new("--publish") { Description = "Hide the cells that would give an enterprise's figures away." };
    private readonly OutputOptions output;
    private readonly ConfigurationOptions configurationOptions;
    private readonly RateOptions rateOptions;
    private readonly FileInput input;

    public ReviewCommand(TimeProvider clock, Func<Stream> openOutput)
        : base("review", "Sums statements in files by sector, size, region or group, with no database.")
    {
        foreach (var option in new Option[] { by, periods, constant, method, ratios, publish })
            Options.Add(option);
        output = new(this, openOutput, "csv has every figure of the cells; json and xlsx add the totals.");
        configurationOptions = new(this);
        rateOptions = new(this, clock);
        input = new(this, clock);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var error = parsed.InvocationConfiguration.Error;
        if (!output.IsUsable(parsed, "review.xlsx"))
            return ExitCode.WrongUsage;
        if (configurationOptions.Load(parsed) is not { } configuration)
            return ExitCode.Failed;

        // A slip in an option is reported before a country's files are read.
        var text = new ReviewTermsText(
            parsed.GetValue(by), parsed.GetValue(periods), parsed.GetValue(constant), parsed.GetValue(method), parsed.GetValue(ratios),
            ReviewCell.Total);
        if (text.Read(configuration.EngineFor(LoadedFiles.NoCurrency), filed: []) is { IsRefused: true } refused)
        {
            foreach (var finding in refused.Findings)
                error.WriteLine($"--{finding.Message}");
            return ExitCode.WrongUsage;
        }

        using var loaded = input.Load(parsed);
        if (loaded is null || rateOptions.Load(parsed, loaded.HomeCurrency) is not { } rates)
            return ExitCode.Failed;

        var engine = configuration.EngineFor(loaded.HomeCurrency).WithRates(rates);
        var filed = loaded.Enterprises.SelectMany(enterprise => enterprise.Periods);
        var terms = text.Read(engine, filed).Value!;
        var (sample, review) = ReviewOf(loaded, engine, terms);
        if (parsed.GetValue(publish))
            review = Publication.Of(review, engine.Policy.Publication);
        foreach (var warning in ReviewNotes.Warnings(review))
            error.WriteLine($"note: {warning}");
        if (review.Totals.Count == 0)
            return ExitCode.Failed;

        if (!output.TryWrite(parsed, stream => Write(stream, parsed, review, sample)))
            return ExitCode.Failed;
        return rateOptions.HasRefusedSome ? ExitCode.SomeRefused : loaded.ExitCode();
    }

    private static (ReviewSample Sample, Review Review) ReviewOf(AdmittedFiles loaded, Engine engine, ReviewTerms terms)
    {
        var byCode = loaded.Enterprises.ToDictionary(enterprise => enterprise.Code);
        var rows = engine.ScoreSources(loaded.Enterprises, HeapSweeper.SweepIfGrown);

        // The rows are in the order of the codes too, one for each statement.
        var next = 0;
        var enterprises = loaded.Enterprises.OrderBy(enterprise => enterprise.Code, StringComparer.Ordinal).Select(enterprise =>
            new ReviewedEnterprise(
                enterprise.Code, enterprise.Name, enterprise.Sector, enterprise.Region, Labels.Tidy(enterprise.Group),
                Closed: false, [.. enterprise.Periods.Select(_ => rows[next++])]));
        var sample = new ReviewSample(engine, terms, [.. enterprises]);

        var ratios = new ReviewRatios(terms.Ratios);
        foreach (var row in terms.Ratios.Count == 0 ? [] : RowMembers.Add(sample.Rows(), engine, byCode))
            ratios.Add(row, KeptFigures.Of(row.Member!));
        return (sample, Review.Of(sample, ratios));
    }

    private void Write(Stream stream, ParseResult parsed, Review review, ReviewSample sample)
    {
        switch (output.FormatOf(parsed))
        {
            case "csv":
                var rows = ReviewTable.RowsOf(review).ToAsyncEnumerable();
                CsvWriter.WriteAsync(stream, ReviewTable.ColumnsOf(review), rows, default).GetAwaiter().GetResult();
                break;
            case "xlsx":
                ReviewWorkbook.WriteAsync(stream, review, sample, asOf: null, ReviewWording.English, default).GetAwaiter().GetResult();
                break;
            case "json":
                JsonSerializer.Serialize(stream, ReviewView.Of(review, sample.Engine.Policy), PublicJson.Options);
                stream.Write("\n"u8);
                break;
            default:
                using (var writer = new StreamWriter(stream, leaveOpen: true))
                    ReviewText.Write(review, sample.Engine.Policy, writer);
                break;
        }
    }
}
