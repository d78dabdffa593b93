using Monitoring.Analysis;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Rules;

namespace Monitoring.Platform.Alerting.Scans;

/// <summary>Brings an open alert up to date with a reading. It asks for the cause only if there may be something to record.</summary>
internal sealed class AlertFollower(Engine engine, CauseFinder causes, AlertWriter writer)
{
    /// <param name="filed">The quarters for which the subject has a statement.</param>
    /// <param name="latest">The subject's latest scores, if the condition is read from them.</param>
    public async Task FollowAsync(
        VersionedRule versioned, Alert open, Reading reading, IEnumerable<Quarter> filed, ScoreRow? latest, Func<Task<Cause>> findCause)
    {
        var rule = versioned.Rule;
        var conditionChanged = causes.HasNewCondition(versioned);
        if (!conditionChanged && AlertTransitions.HasLostItsStatements(open, reading, filed))
        {
            writer.Resolve(open, Ending.Withdrawn, Cause.Restatement);
            return;
        }

        var worse = WorseningCheck.Find(open, rule, reading, latest, engine);
        var hasNewValue = AlertTransitions.HasNewValue(open, rule, reading);
        if (worse is null && !hasNewValue && !AlertTransitions.MayChange(open, reading, conditionChanged))
            return;

        var cause = await findCause();
        if (worse is not null && WorseningCheck.IsFromStatement(open, worse, cause))
            writer.Worsen(open, worse);
        else if (AlertTransitions.Next(open, reading, cause, conditionChanged, writer.Now) is { } change)
            writer.Record(open, AlertTransitions.WithComparableValue(change, open, rule));
        else if (hasNewValue)
            writer.Hold(open, reading);
    }
}
