using Monitoring.Analysis;
using Monitoring.Analysis.Covenants;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Covenants;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Alerting.Scans;

/// <summary>Evaluates the rules about covenants on each covenant of a watched enterprise or group.</summary>
internal sealed class CovenantEvaluation(
    Snapshot snapshot, AlertSettings alertSettings, CauseFinder causes, UnmatchedAlerts unmatched, AlertWriter writer)
{
    public async Task RunAsync(CovenantRegister register, CovenantReader reader, CancellationToken cancellation)
    {
        await ResolveRemovedAsync(register, cancellation);
        var rules = alertSettings.ActiveRules(snapshot.Engine).FindAll(versioned => versioned.Rule.IsAboutCovenants);
        if (rules.Count == 0)
            return;

        var covenants = await reader.JoinAsync(snapshot, register.All, cancellation);
        foreach (var versioned in rules)
        {
            foreach (var covenant in WatchedCovenant.CoveredBy(versioned.Rule, covenants, snapshot.Engine))
            {
                await EvaluateAsync(versioned, covenant, cancellation);
                await writer.CommitIfFullAsync(cancellation);
            }
        }
    }

    private async Task ResolveRemovedAsync(CovenantRegister register, CancellationToken cancellation)
    {
        bool IsOrphan(Alert open) => open.Evidence.Covenant is { } covenant && register.Find(covenant.Id) is null;
        await foreach (var open in unmatched.TakeAllAsync(IsOrphan, ofListed: _ => false, cancellation))
        {
            writer.Resolve(open, Ending.CovenantChanged, Cause.Covenant);
            await writer.CommitIfFullAsync(cancellation);
        }
    }

    private async Task EvaluateAsync(VersionedRule versioned, WatchedCovenant covenant, CancellationToken cancellation)
    {
        if (unmatched.Take(versioned.Rule, covenant.AlertKey) is { } open)
        {
            if (covenant.EndingOf(open) is not { } end)
            {
                Follow(versioned.Rule, covenant, open);
                return;
            }

            var cause = end.Ending switch
            {
                Ending.RuleChanged => Cause.Policy,
                Ending.CovenantChanged => Cause.Covenant,
                _ => await CauseAsync(versioned, covenant, end.Test?.Period ?? open.HeldIn, cancellation),
            };
            writer.Resolve(open, end.Ending, cause, end.Test?.Period, end.Test?.Value);
        }

        if (covenant.Holds)
            await RaiseAsync(versioned, covenant, cancellation);
    }

    private void Follow(Rule rule, WatchedCovenant covenant, Alert open)
    {
        if (covenant.TestFor(open) is not { } test)
            return;

        // A covenant that is near its bound gets worse only by a breach, which ends its alert.
        var reading = covenant.ReadingOf(test);
        if (test.State == CovenantState.Breached && WorseningCheck.Find(open, rule, reading, latest: null, snapshot.Engine) is { } worse)
            writer.Worsen(open, worse);
        else if (reading.Period != open.HeldIn || AlertTransitions.HasNewValue(open, rule, reading))
            writer.Hold(open, reading);
    }

    private async Task RaiseAsync(VersionedRule versioned, WatchedCovenant covenant, CancellationToken cancellation)
    {
        var period = covenant.Readings.Latest.Period;
        var cause = await CauseAsync(versioned, covenant, period, cancellation);
        if (covenant.Tested.Statements.Enterprise is { } enterprise)
            writer.Raise(versioned.Rule, enterprise, enterprise.CohortId, period, cause, covenant.ToEvidence());
        else
            writer.RaiseForGroup(versioned.Rule, covenant.Tested.Covenant.Borrower.Id, period, cause, covenant.ToEvidence());
    }

    private async Task<Cause> CauseAsync(VersionedRule versioned, WatchedCovenant covenant, Quarter period, CancellationToken cancellation)
    {
        var registered = covenant.Tested.Registered;
        return causes.ChangeOf(registered, period)
            ?? await causes.WithoutPeersAsync(snapshot, versioned, registered.Covenant.Borrower, period, cancellation);
    }
}
