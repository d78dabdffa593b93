using System.Text.Json;
using Monitoring.Analysis;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using Monitoring.Analysis.WhatIf;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Statements;
using Monitoring.Platform.Scoring.Assessments;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Reports.WhatIf;

/// <param name="PeersPeriod">The quarter of the cohort that it was compared with.</param>
/// <param name="Scores">Each verdict beside the one now in force for that quarter, if there is one.</param>
/// <param name="Targets">The indicators of <c>bankruptcy_warning</c> with points to gain, the most first.</param>
/// <param name="Problems">What would be flagged if it were submitted.</param>
/// <param name="NextGrade">What would lift the rating by a grade. Null if there is no rating, or it has the best.</param>
public sealed record WhatIfView(
    Assessment Assessment, Quarter PeersPeriod, IReadOnlyDictionary<string, ScoreChange> Scores, IReadOnlyList<Target> Targets,
    IReadOnlyList<Finding> Problems, NextGrade? NextGrade)
{
    /// <summary>The totals that stay as they were filed, although <c>changes</c> has a part of them.</summary>
    public IReadOnlyList<Finding> UnmovedTotals { get; init; } = [];
}

/// <summary>With neither a statement nor changes, it assesses the statement in force.</summary>
/// <param name="Statement">A whole statement, as it would be submitted. Its quarter need not have ended.</param>
/// <param name="Changes">New amounts for some items of the statement in force, as reported and in currency units. Null removes one.</param>
/// <param name="PeersPeriod">
/// Whose cohort to compare with. Unless set: the same quarter, or the latest before it that any peer has filed.
/// </param>
public sealed record AskWhatIf(
    StatementBody? Statement = null, IReadOnlyDictionary<string, JsonElement>? Changes = null, Quarter? PeersPeriod = null)
{
    public static async Task<Answer<WhatIfView>> HandleAsync(
        string code, Quarter period, AskWhatIf question, Requires<Can.Read> access, ScoreReader scores,
        CancellationToken cancellation)
    {
        var caller = access.Check();
        if (!caller.MaySee(code))
            return EnterpriseFailures.NoSuchEnterprise;

        await using var snapshot = await scores.OpenAsync(caller.Tenant, cancellation);
        var state = await snapshot.StateAsync(code, cancellation);
        var filing = question.ToFiling(state, period);
        if (filing.Failed)
            return filing.Failure;

        // The statement may be a budget, so the check that its quarter has ended is turned off.
        var decision = Admission.Decide(filing.Value, state.Ledger, snapshot.Engine.HomeCurrency, DateOnly.MaxValue);
        if (decision.Outcome == Outcome.Refused)
            return Failure.Invalid(decision.Findings);

        var ledger = decision.Statement is { } statement ? state.Ledger.With(statement) : state.Ledger;
        var supposed = state.ForScoring() with { Ledger = ledger, Sector = state.Description.Sector };
        var current = await GetAssessment.ExplainAsync(snapshot, code, period, cancellation);
        var peersPeriod = question.PeersPeriod ?? period;
        if (question.PeersPeriod is null && current is null)
            peersPeriod = await LatestWithPeersAsync(snapshot, supposed, state, period, cancellation);
        var assessment = await snapshot.SupposeAsync(supposed, period, peersPeriod, cancellation);

        // With changes, an item is dropped only because the caller asked for that, so it needs no warning.
        var problems = decision.Findings.Where(finding => question.Changes is null || finding.Code != "items-dropped").ToList();
        var nextGrade = NextGrade.For(snapshot.Engine, supposed, period);
        List<Finding> unmoved = question.Changes is null
            ? []
            : [.. UnmovedTotals.Between(state.Ledger[period]!.Amounts, filing.Value.Statement.Amounts)];
        if (caller.Role.Has(Permission.ReadPeers))
        {
            var moves = ScoreChange.Between(current, assessment);
            return new WhatIfView(assessment, peersPeriod, moves, Target.For(assessment), problems, nextGrade) { UnmovedTotals = unmoved };
        }

        var visible = assessment.WithoutPeerMethods();
        var changes = ScoreChange.Between(current?.WithoutPeerMethods(), visible);
        var targets = Target.WithoutPeerValues(assessment);
        return new WhatIfView(visible, peersPeriod, changes, targets, problems, nextGrade) { UnmovedTotals = unmoved };
    }

    /// <summary>The latest quarter up to <paramref name="period"/> in which the cohort has a member besides this enterprise.</summary>
    private static async Task<Quarter> LatestWithPeersAsync(
        Snapshot snapshot, Enterprise supposed, EnterpriseState state, Quarter period, CancellationToken cancellation)
    {
        var cohort = snapshot.Engine.CohortIdOf(supposed);
        var isInCohort = snapshot.Engine.CohortIdOf(state.ForScoring()) == cohort;
        var sizes = await snapshot.CohortsAsync([cohort], null, cancellation);
        var latest = sizes.FindLast(size => size.Period <= period && HasOthers(size));
        return latest?.Period ?? period;

        bool HasOthers(CohortSize size)
        {
            var isMember = isInCohort && state.Ledger[size.Period] is not null;
            return size.Peers > (isMember ? 1 : 0);
        }
    }

    /// <summary>The span of the first of these flows that the amounts have, or null if they have none.</summary>
    private static int? SpanOf(Amounts amounts, Func<Item, bool> isWanted)
    {
        foreach (var item in Item.All)
        {
            if (item.IsFlow && amounts.Has(item) && isWanted(item))
                return amounts.MonthsOf(item);
        }

        return null;
    }

    private Answer<Filing> ToFiling(EnterpriseState state, Quarter period)
    {
        if (Statement is not null && Changes is not null)
            return Failure.Invalid("changes", "what-if-statement-and-changes", "Give a statement or changes, not both.");
        if (Statement is not null)
            return Statement.ToFiling(state.Code, period);
        if (state.Ledger[period] is not { } stored)
            return StatementQueries.NoSuchStatement(period);

        // A flow that the statement lacks takes the span of those that it has.
        var months = SpanOf(stored.Amounts, _ => true) ?? 12;
        var cashFlowMonths = SpanOf(stored.Amounts, item => item.IsCashFlow);
        var changes = Changes ?? new Dictionary<string, JsonElement>();
        var read = new StatementBody(months, changes, cashFlowMonths).ToFiling(state.Code, period);
        if (read.Failed)
            return read.Failure;

        var amounts = new AmountsBuilder();
        foreach (var item in Item.All)
        {
            var amountFrom = changes.ContainsKey(item.Id) ? read.Value.Statement.Amounts : stored.Amounts;
            var spanFrom = stored.Amounts.Has(item) ? stored.Amounts : amountFrom;
            if (amountFrom[item] is { } amount)
                amounts.Set(item, amount, spanFrom.MonthsOf(item));
        }

        return new Filing(state.Code, stored with { Amounts = amounts.Build().Replacing(item => item.IsLineSum, stored.Amounts) });
    }
}
