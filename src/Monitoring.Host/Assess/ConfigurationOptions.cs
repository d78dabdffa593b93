using System.CommandLine;
using Monitoring.Analysis.Benchmarks;
using Monitoring.Analysis.Documents;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using Monitoring.Analysis.Warning;

namespace Monitoring.Host.Assess;

/// <summary>The policy, model and benchmarks that a command scores by when it has no database.</summary>
internal sealed record OfflineConfiguration(Policy Policy, IReadOnlyList<Benchmark> Benchmarks)
{
    public Engine EngineFor(string homeCurrency) => new(Policy, homeCurrency, Benchmarks);
}

/// <summary>The options <c>--policy</c>, <c>--benchmark</c> and <c>--model</c>.</summary>
internal sealed class ConfigurationOptions
{
    private readonly Option<string> policy =
        new("--policy") { HelpName = "FILE", Description = "Score by this policy: the JSON of the API." };

    private readonly Option<string[]> benchmarks = new("--benchmark")
    {
        HelpName = "FILE",
        Description = "Score cohorts with too few members against this benchmark.",
    };

    private readonly Option<string> model = new("--model") { HelpName = "FILE", Description = "Add early_warning, by a model from 'fit'." };

    public ConfigurationOptions(Command command, bool takesModel = true)
    {
        command.Options.Add(policy);
        command.Options.Add(benchmarks);
        if (takesModel)
            command.Options.Add(model);
    }

    /// <summary>Reads the files, and writes their problems to standard error.</summary>
    /// <returns>Null if one is refused, and the command has failed.</returns>
    public OfflineConfiguration? Load(ParseResult parsed)
    {
        var error = parsed.InvocationConfiguration.Error;
        var chosen = parsed.GetValue(policy) is { } file ? Read(file, PolicyJson.Read, error) : Policy.Default;
        if (chosen is null)
            return null;

        if (parsed.GetValue(model) is { } modelFile)
        {
            if (Read(modelFile, ModelJson.Read, error) is not { } fitted)
                return null;
            chosen = chosen.WithModel(fitted);
        }

        var loaded = new List<Benchmark>();
        foreach (var path in parsed.GetValue(benchmarks) ?? [])
        {
            if (Read(path, BenchmarkJson.Read, error) is not { } benchmark)
                return null;
            WriteFindings(path, benchmark.NoticesFor(chosen), error);
            loaded.Add(benchmark);
        }

        return new(chosen, loaded);
    }

    /// <summary>Reads a JSON document, and writes its faults.</summary>
    public static T? Read<T>(string path, Func<byte[], Checked<T>> read, TextWriter error)
        where T : class
    {
        try
        {
            return Report(path, read(File.ReadAllBytes(path)), error);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            error.WriteLine($"{path}: It could not be read: {fault.Message}");
            return null;
        }
    }

    /// <inheritdoc cref="Read"/>
    public static T? Report<T>(string source, Checked<T> document, TextWriter error)
        where T : class
    {
        WriteFindings(source, document.Findings, error);
        return document.Value;
    }

    private static void WriteFindings(string path, IEnumerable<Finding> findings, TextWriter error)
    {
        foreach (var finding in findings)
            error.WriteLine($"{path}: {finding.Message}");
    }
}
