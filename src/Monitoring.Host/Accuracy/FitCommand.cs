using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using Monitoring.Analysis;
using Monitoring.Analysis.Warning;
using Monitoring.Learning;

namespace Monitoring.Host.Accuracy;

/// <summary><c>monitoring fit</c>: the <c>early_warning</c> model, from statements and known failures.</summary>
internal sealed class FitCommand : Command
{
    private readonly Option<string> destination =
        new("--out") { HelpName = "FILE", Description = "Where to write the model.", Required = true };
    private readonly Option<int> seed = new("--seed") { Description = "The same seed gives the same model.", DefaultValueFactory = _ => 1 };
    private readonly Option<string> format = new("--format") { Description = "Of the report.", DefaultValueFactory = _ => "table" };
    private readonly Option<double?> baseRate = new("--base-rate")
    {
        HelpName = "0.02",
        Description = "The share of such enterprises that fail within the horizon. Default: that of the files.",
        CustomParser = result =>
        {
            if (double.TryParse(result.Tokens[^1].Value.Replace(',', '.'), CultureInfo.InvariantCulture, out var rate)
                && rate is >= ModelJson.LeastBaseRate and <= ModelJson.MostBaseRate)
            {
                return rate;
            }

            result.AddError(FormattableString.Invariant(
                $"--base-rate must be from {ModelJson.LeastBaseRate} to {ModelJson.MostBaseRate}: 0.02 is 2%."));
            return null;
        },
    };

    private readonly LabelledDataInput input;

    public FitCommand(TimeProvider clock) : base("fit", "Fits the early_warning model to known failures, with no database.")
    {
        format.AcceptOnlyFromAmong("table", "json");
        input = new(this, clock, takesModel: false);
        foreach (var option in new Option[] { destination, baseRate, seed, format })
            Options.Add(option);
        SetAction(Run);
    }

    private static bool TrySave(WarningModel model, string path, TextWriter error)
    {
        try
        {
            File.WriteAllText(path, ModelJson.Write(model) + "\n");
            return true;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            error.WriteLine($"The model could not be written: {fault.Message}");
            return false;
        }
    }

    private int Run(ParseResult parsed)
    {
        var output = parsed.InvocationConfiguration.Output;
        var error = parsed.InvocationConfiguration.Error;
        if (input.Load(parsed) is not { } data)
            return ExitCode.Failed;

        var set = TrainingSet.Of(data.Engine, data.Enterprises, data.Failures, data.Horizon);
        data.Describe(set.Counts, error);
        var (model, refusal) = Fitter.Fit(set, parsed.GetValue(seed), parsed.GetValue(baseRate));
        if (model is null)
            error.WriteLine(refusal!.Text);
        if (model is null || !TrySave(model, parsed.GetRequiredValue(destination), error))
            return ExitCode.Failed;

        if (parsed.GetValue(format) == "json")
            output.WriteLine(JsonSerializer.Serialize(model.Fit, PublicJson.Options));
        else
            AccuracyText.Write(model, output);
        return data.ExitCode;
    }
}
