using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Checks;

/// <summary>Flags a restatement or withdrawal that ended an alert, or without which the rating would have a lower grade.</summary>
/// <param name="timeline">Of the statements in force, from that engine.</param>
internal sealed class RevisionFlags(Engine engine, Timeline timeline)
{
    /// <summary>A rating looks back a year for its limit on recovery, and from there another year for growth.</summary>
    private const int Reach = 8;

    private Ledger Ledger => timeline.Enterprise.Ledger;

    public Flag? Of(Revision revision)
    {
        var current = Ledger[revision.Period];
        bool IsBack(Statement earlier) => current?.OnlyAddsNewItemsTo(earlier) == true;

        var rules = revision.EndedAlerts.Where(ended => !IsBack(ended.StoodOn)).Select(ended => ended.Rule);
        var reasons = rules.Distinct().Select(rule => EndedAlert(revision.Period, rule)).ToList();
        var lifts = revision.Earlier.Where(earlier => !IsBack(earlier.Statement)).Select(LiftSince);
        if (lifts.FirstOrDefault(lift => lift is not null) is { } lifted)
            reasons.Add(lifted);

        var key = revision.KeyIn(Ledger);
        return reasons.Count == 0 ? null : new(key.Kind, key.Period, key.Fingerprint, reasons);
    }

    private UserMessage EndedAlert(Quarter period, string? rule)
    {
        if (rule is null)
            return UserMessage.Of("revision-ended-an-alert", $"The change to {period} ended an alert.");
        return Ledger[period] is null
            ? UserMessage.Of("withdrawal-ended-alert", $"Withdrawing the statement for {period} ended the alert '{rule}'.")
            : UserMessage.Of("restatement-ended-alert", $"Restating {period} ended the alert '{rule}'.");
    }

    /// <summary>Puts the earlier version back among today's statements, and looks for a quarter whose grade is then lower.</summary>
    private UserMessage? LiftSince(EarlierVersion earlier)
    {
        var period = earlier.Statement.Period;
        var otherwise = engine.TimelineOf(timeline.Enterprise with { Ledger = Ledger.With(earlier.Statement) });
        if (Ledger[period] is null && earlier.WasLatest)
        {
            var withdrawn = GradeOf(otherwise[period]);
            var standsIn = Ledger.Before(period) is { } previous ? GradeOf(timeline[previous.Period]) : null;
            if (IsLifted(withdrawn, standsIn))
                return LatestWithdrawn(period, withdrawn!, standsIn);
        }

        var filed = Ledger.Statements.Select(statement => statement.Period);
        foreach (var affected in filed.Where(other => other - period is >= 0 and <= Reach))
        {
            var before = GradeOf(otherwise[affected]);
            var after = GradeOf(timeline[affected]);
            if (IsLifted(before, after))
                return Lifted(period, affected, before!, after);
        }

        return null;
    }

    private static UserMessage LatestWithdrawn(Quarter period, Grade withdrawn, Grade? standsIn) => standsIn is null
        ? UserMessage.Of("withdrawal-removed-rating", $"The statement for {period} was rated {withdrawn.Id}, and was withdrawn.")
        : UserMessage.Of(
            "withdrawal-lifted-rating",
            $"Withdrawing the statement for {period} lifted the latest rating from {withdrawn.Id} to {standsIn.Id}.");

    private static UserMessage Lifted(Quarter period, Quarter affected, Grade before, Grade? after) => after is null
        ? UserMessage.Of(
            "revision-removed-rating",
            $"With the figures that were filed earlier for {period}, the rating for {affected} is {before.Id}. Now there is none.")
        : UserMessage.Of(
            "revision-lifted-rating",
            $"With the figures that were filed earlier for {period}, the rating for {affected} is {before.Id}. Now it is {after.Id}.");

    private Grade? GradeOf(Subject subject) => engine.Rating.VerdictAt(engine.Rating.PointsOf(subject)).Grade;

    /// <summary>To have no grade is better only than to be in crisis.</summary>
    private bool IsLifted(Grade? before, Grade? after) =>
        after is null ? before?.Level == Level.Crisis : engine.Rating.IndexOf(after) < engine.Rating.IndexOf(before);
}
