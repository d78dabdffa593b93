using System.Collections.Immutable;
using JasperFx.Events;
using Monitoring.Analysis.Checks;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Filings.Flags;

/// <summary>The part of an enterprise's state that its flags rest on, besides its statements.</summary>
/// <param name="Acceptances">The event that accepted each flag, unless that was taken back.</param>
internal sealed record FlagState(FlagHistory History, ImmutableDictionary<FlagKey, IEvent> Acceptances)
{
    public static FlagState None { get; } = new(FlagHistory.None, ImmutableDictionary<FlagKey, IEvent>.Empty);

    /// <param name="before">The ledger before the event.</param>
    /// <param name="after">The ledger after it.</param>
    public FlagState Apply(IEvent recorded, Ledger before, Ledger after) => recorded.Data switch
    {
        FlagAccepted accepted => new(History.Accepting(accepted.Key), Acceptances.SetItem(accepted.Key, recorded)),
        FlagReopened reopened => new(History.Reopening(reopened.Key), Acceptances.Remove(reopened.Key)),
        RevisionEndedAlert ended => With(History.AfterAlertEnded(ended.Period, ended.RuleName, ended.OpenAt)),
        StatementRelabelled => this,
        EnterpriseEvent { StatementPeriod: { } period } change when IsTrustedUndoing(change) =>
            With(History.AfterUndoing(before, period, after[period])),
        EnterpriseEvent { StatementPeriod: { } period } => With(History.AfterChange(before, period, after[period], recorded.Version)),
        _ => this,
    };

    /// <summary>
    /// An analyst who undoes an import says that it was a mistake, and could accept each flag anyway. A submitter's undoing counts
    /// as any other restatement or withdrawal. The first release did not record the role, but only an undoing withdraws in an import.
    /// </summary>
    private static bool IsTrustedUndoing(EnterpriseEvent change) => change switch
    {
        StatementRestated restated => restated.UndoneAs?.Has(Permission.Analyse) == true,
        StatementWithdrawn withdrawn => withdrawn.UndoneAs?.Has(Permission.Analyse) ?? withdrawn.Import is not null,
        _ => false,
    };

    private FlagState With(FlagHistory history) => ReferenceEquals(history, History) ? this : this with { History = history };
}
