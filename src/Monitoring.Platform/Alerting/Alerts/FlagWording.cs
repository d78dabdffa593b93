using Monitoring.Analysis;
using Monitoring.Analysis.Checks;
using Monitoring.Analysis.Rules;

namespace Monitoring.Platform.Alerting.Alerts;

/// <summary>What an alert says of flags, in plain English.</summary>
internal static class FlagWording
{
    /// <summary>A message is for reading, and the alert's page has them all.</summary>
    private const int MostListed = 3;

    /// <summary>What holds, for a rule on flags.</summary>
    public static string OfCondition(Evidence evidence, Quarter period)
    {
        var wanted = evidence.Flags?.Where(flag => evidence.Condition.Flag is null || flag.Kind == evidence.Condition.Flag);
        return $"Its scores for {period} rest on flagged statements. {Listed(wanted ?? [])}";
    }

    /// <summary>For any other rule. Null if its scores rested on no flag.</summary>
    public static string? OfEvidence(Evidence evidence) => evidence.Flags is { } flags && evidence.Condition.Kind != ConditionKind.Flag
        ? $"It rests on flagged statements. {Listed(flags)}"
        : null;

    /// <summary>Null if the end rested on no flag.</summary>
    public static string? OfEnd(Resolution end)
    {
        if (end.Flags is not { } flags)
            return null;

        var basis = FlagSet.Of(flags.Select(flag => flag.Kind)) switch
        {
            var kinds when kinds.Has(FlagKind.FavourableRestatement) => "a flagged restatement",
            var kinds when kinds.Has(FlagKind.FavourableWithdrawal) => "a flagged withdrawal",
            _ => "flagged statements",
        };
        return $"This rests on {basis}, so check it before you rely on it. {Listed(flags)}";
    }

    private static string Listed(IEnumerable<Flag> flags)
    {
        var sentences = flags.Select(flag => $"{flag.Member} {flag.Period}: {flag.Message}".TrimStart()).ToList();
        var rest = sentences.Count > MostListed ? $" Flags not listed here: {sentences.Count - MostListed}." : "";
        return string.Join(' ', sentences.Take(MostListed)) + rest;
    }
}
