using System.Text.Json.Serialization;
using Monitoring.Analysis;
using Monitoring.Analysis.Checks;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Filings.Flags;

public enum FlagStatus
{
    Open,
    Accepted,
}

public sealed record FlagAcceptance(Author By, string Comment, DateTimeOffset At);

/// <summary>A flag of one of an enterprise's statements, and what a person has said of it.</summary>
/// <param name="Period">That of the statement, which may have been withdrawn.</param>
/// <param name="Message">The reasons in plain words.</param>
/// <param name="Fingerprint">Stands for the figures in doubt. It changes when they do.</param>
/// <param name="Acceptance">Null while it is open.</param>
public sealed record FlagView(
    string Enterprise, string? Name, Quarter Period, FlagKind Kind, string Message, IReadOnlyList<UserMessage> Reasons,
    string Fingerprint, FlagAcceptance? Acceptance)
{
    public FlagStatus Status => Acceptance is null ? FlagStatus.Open : FlagStatus.Accepted;

    [JsonIgnore]
    public FlagKey Key => new(Kind, Period, Fingerprint);

    /// <summary>Open and accepted, the latest period first.</summary>
    internal static List<FlagView> AllOf(EnterpriseState state, Engine engine) =>
        [.. engine.FlagsOf(state.ForScoring()).All.Select(flag => Of(flag, state))];

    private static FlagView Of(Flag flag, EnterpriseState state)
    {
        var recorded = state.Flags.Acceptances.GetValueOrDefault(flag.Key);
        var acceptance = recorded?.Data is FlagAccepted accepted
            ? new FlagAcceptance(accepted.By, accepted.Comment, AsOf.Of(recorded).Time)
            : null;
        return new(state.Code, state.Name, flag.Period, flag.Kind, flag.Message, flag.Reasons, flag.Fingerprint, acceptance);
    }
}
