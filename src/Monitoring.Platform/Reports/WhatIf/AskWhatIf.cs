using System.Text.Json;
using Monitoring.Analysis;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using Monitoring.Analysis.WhatIf;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Statements;
using Monitoring.Platform.Scoring.Assessments;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Reports.WhatIf;

/// <param name="PeersPeriod">The quarter of the cohort that it was compared with.</param>
/// <param name="Scores">Each verdict beside the one now in force for that quarter, if there is one.</param>
/// <param name="Targets">The indicators of <c>bankruptcy_warning</c> with points to gain, the most first.</param>
/// <param name="Problems">What would be flagged if it were submitted.</param>
public sealed record WhatIfView(
    Assessment Assessment, Quarter PeersPeriod, IReadOnlyDictionary<string, ScoreChange> Scores, IReadOnlyList<Target> Targets,
    IReadOnlyList<Finding> Problems);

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

        // A budget is for a quarter that has not ended.
        var decision = Admission.Decide(filing.Value, state.Ledger, snapshot.Engine.HomeCurrency, DateOnly.MaxValue);
        if (decision.Outcome == Outcome.Refused)
            return Failure.Invalid(decision.Findings);

        var supposed = new Enterprise(code, decision.Statement is { } statement ? state.Ledger.With(statement) : state.Ledger)
        {
            Sector = state.Description.Sector,
        };
        var current = await GetAssessment.ExplainAsync(snapshot, code, period, cancellation);
        var among = question.PeersPeriod
            ?? (current is null ? await LatestFiledAsync(snapshot, supposed, state, period, cancellation) : period);
        var assessment = await snapshot.SupposeAsync(supposed, period, among, cancellation);

        // Among changes, an item goes only because it was asked to.
        var problems = decision.Findings.Where(finding => question.Changes is null || finding.Code != "items-dropped").ToList();
        if (caller.Role.Has(Permission.ReadPeers))
            return new WhatIfView(assessment, among, ScoreChange.Between(current, assessment), Target.For(assessment), problems);

        var visible = assessment.WithoutPeerMethods();
        var changes = ScoreChange.Between(current?.WithoutPeerMethods(), visible);
        return new WhatIfView(visible, among, changes, Target.WithoutPeerValues(assessment), problems);
    }

    /// <summary>The latest quarter up to <paramref name="period"/> in which the cohort has a member besides this enterprise.</summary>
    private static async Task<Quarter> LatestFiledAsync(
        Snapshot snapshot, Enterprise supposed, EnterpriseState state, Quarter period, CancellationToken cancellation)
    {
        var cohort = snapshot.Engine.CohortOf(supposed.Sector);
        int Own(Quarter quarter) => snapshot.Engine.CohortOf(state.Sector) == cohort && state.Ledger[quarter] is not null ? 1 : 0;
        var sizes = await snapshot.CohortsAsync([cohort], null, cancellation);
        return sizes.FindLast(size => size.Period <= period && size.Peers > Own(size.Period))?.Period ?? period;
    }

    private Answer<Filing> ToFiling(EnterpriseState state, Quarter period)
    {
        if (Statement is not null)
            return Changes is null
                ? Statement.ToFiling(state.Code, period)
                : Failure.Invalid("changes", "Give a statement or changes, not both.");
        if (state.Ledger[period] is not { } stored)
            return StatementQueries.NoSuchStatement(period);

        // A flow that the statement lacks takes the span of those that it has.
        int? SpanOf(Func<Item, bool> kind) => Item.All.ToArray().Where(item => item.IsFlow && stored.Amounts.Has(item) && kind(item))
            .Select(item => (int?)stored.Amounts.MonthsOf(item)).FirstOrDefault();
        var changes = Changes ?? new Dictionary<string, JsonElement>();
        var read = new StatementBody(SpanOf(_ => true) ?? 12, changes, SpanOf(item => item.IsCashFlow)).ToFiling(state.Code, period);
        if (read.Failed)
            return read.Failure;

        var amounts = new AmountsBuilder();
        foreach (var item in Item.All)
        {
            var source = changes.ContainsKey(item.Id) ? read.Value.Statement.Amounts : stored.Amounts;
            if (source[item] is { } amount)
                amounts.Set(item, amount, (stored.Amounts.Has(item) ? stored.Amounts : source).MonthsOf(item));
        }

        return new Filing(state.Code, stored with { Amounts = amounts.Build() });
    }
}
