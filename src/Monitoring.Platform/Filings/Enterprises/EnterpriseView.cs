using Monitoring.Analysis;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Platform.Filings.Enterprises;

/// <param name="Peer">It only fills cohorts, and is not watched.</param>
/// <param name="Periods">Those with a statement in force, oldest first.</param>
/// <param name="Exposure">In the tenant's currency. Null unless a person has entered one.</param>
public sealed record EnterpriseView(
    string Code, string? Name, string? Sector, string Cohort, string? Group, IReadOnlyList<string> Tags, bool Peer,
    bool Closed, string? Currency, IReadOnlyList<Quarter> Periods, DateOnly? FailedOn = null, decimal? Exposure = null)
{
    internal CohortId CohortId => new(Cohort);

    internal static EnterpriseView Of(EnterpriseState state, Engine engine) => new(
        state.Code, state.Name, state.Sector, engine.CohortIdOf(state.ForScoring()).Text, state.Description.Group, state.Description.Tags,
        state.Description.Peer, state.Description.Closed, state.Ledger.Currency,
        [.. state.Ledger.Statements.Select(statement => statement.Period)],
        state.FailedOn, state.Description.Exposure);
}
