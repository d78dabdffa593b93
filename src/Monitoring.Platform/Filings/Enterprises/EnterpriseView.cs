using System.Text.Json.Serialization;
using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Groups;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Groups;

namespace Monitoring.Platform.Filings.Enterprises;

/// <param name="Peer">It only fills cohorts, and is not watched.</param>
/// <param name="Periods">Those with a statement in force, oldest first.</param>
/// <param name="Exposure">In the tenant's currency. Null unless a person has entered one.</param>
public sealed record EnterpriseView(
    string Code, string? Name, string? Sector, string Cohort, string? Group, IReadOnlyList<string> Tags, bool Peer,
    bool Closed, string? Currency, IReadOnlyList<Quarter> Periods, DateOnly? FailedOn = null, decimal? Exposure = null,
    string? Region = null)
{
    /// <summary>What has been set of its place in its group. It is left out of lists, and a submitter never sees it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Ownership? Ownership { get; private init; }

    /// <summary>By the latest link of <see cref="Ownership"/>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Owner => Ownership?.Links is [.., var latest] ? latest.Owner : null;

    /// <inheritdoc cref="Owner"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public decimal? Stake => Owner is null ? null : Ownership?.Links[^1].Stake;

    internal CohortId CohortId => new(Cohort);

    internal static EnterpriseView Of(EnterpriseState state, Engine engine) => new(
        state.Code, state.Name, state.Sector, engine.CohortIdOf(state.ForScoring()).Text, state.Description.Group, state.Description.Tags,
        state.Description.Peer, state.Description.Closed, state.Ledger.Currency,
        [.. state.Ledger.Statements.Select(statement => statement.Period)],
        state.FailedOn, state.Description.Exposure, state.Region);

    /// <param name="asOf">Null for the present.</param>
    internal async Task<EnterpriseView> WithOwnershipAsync(IQuerySession session, AsOf? asOf, CancellationToken cancellation)
    {
        if (Group is null)
            return this;
        var group = await GroupState.LoadAsync(session, Group, asOf, cancellation);
        return this with { Ownership = group.Ownerships.GetValueOrDefault(Code) };
    }
}
