using Monitoring.Analysis.Messages;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Alerting.Covenants;

namespace Monitoring.Platform.Operations.Backups;

/// <summary>Tries a backup's events of covenants, in their order.</summary>
internal sealed class CovenantTrial
{
    private readonly CovenantRegister register = new();

    /// <returns>Why the event cannot be applied, or null if it can.</returns>
    public UserMessage? Try(CovenantEvent change)
    {
        if (!register.Admits(change) || change is CovenantSaved { Covenant.Borrower.Kind: SubjectKind.Cohort or SubjectKind.Cell })
            return EventTrial.OutOfPlace;
        if (change is CovenantSaved saved && CovenantBody.FaultOf(saved.Covenant) is { } fault)
            return EventTrial.Refused(fault.Message);

        register.Apply(change, DateTimeOffset.UnixEpoch);
        return null;
    }
}
