using Monitoring.Analysis.Warning;

namespace Monitoring.Host.Assess;

/// <summary>Warns when a model scores enterprises that are unlike those that it was fitted on.</summary>
internal static class UnlikeSampleWarning
{
    /// <summary>An explanation is slow, so of a large file only this many enterprises are checked, evenly spread.</summary>
    private const int MostChecked = 200;

    private const string Method = "early_warning";

    public static void Write(Results results, TextWriter error)
    {
        if (results.Engine.IndexOfBuiltIn(Method) < 0)
            return;

        var latest = results.ByEnterprise().Select(rows => rows[^1]).ToList();
        var stride = 1 + ((latest.Count - 1) / MostChecked);
        var warnings = latest
            .Where((_, place) => place % stride == 0)
            .Select(row => results.Explain(row).Methods[Method].Notes.Where(SampleLikeness.IsWarning).ToList())
            .ToList();
        var unlike = warnings.Count(notes => notes.Count > 0);
        if (unlike == 0)
            return;

        error.WriteLine(
            $"Warning: {unlike} of {warnings.Count} enterprises checked are unlike those that {Method} was fitted on, "
            + "so their scores may mislead.");
        foreach (var (note, count) in warnings.SelectMany(notes => notes).CountBy(note => note))
            error.WriteLine($"  {Describe(note)}: {count}");
    }

    private static string Describe(string note) => note switch
    {
        "unlike-inputs" => "Lacking inputs that the model relies on",
        "unlike-values" => "With many values beyond any in the sample",
        "unlike-currency" => "Reporting in a currency that the sample did not have",
        _ => "In a section of the economy that the sample did not have",
    };
}
