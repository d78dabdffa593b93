using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Filings.Groups;

namespace Monitoring.Platform.Filings.Enterprises;

/// <summary>A field that is left out, or null, stays as it is.</summary>
/// <param name="Name">Overrides that of the statements; "" goes back to theirs.</param>
/// <param name="Sector">Overrides that of the statements, in every quarter; "" goes back to theirs.</param>
/// <param name="Group">"" takes it out of its group.</param>
/// <param name="Tags">Replaces all its tags.</param>
/// <param name="Peer">True if it only fills cohorts, and is not watched.</param>
/// <param name="Exposure">The tenant's loans, guarantees and investment in it, in the tenant's currency.</param>
/// <param name="ClearExposure">True goes back to its liabilities as the exposure.</param>
/// <param name="Owner">The code of another member of its group; "" makes it wholly the group's.</param>
/// <param name="Stake">The owner's share of it: above 0, and at most 1.</param>
/// <param name="OwnedFrom">The quarter from which the owner or stake holds, until its next change. Unless set, it holds in all.</param>
/// <param name="FirstQuarter">Its first in the group; "" goes back to that of its first statement.</param>
/// <param name="LastQuarter">Its last in the group; "" keeps it there until it is closed.</param>
/// <param name="Region">Overrides that of the statements; "" goes back to theirs.</param>
public sealed record DescribeEnterprise(
    string? Name = null, string? Sector = null, string? Group = null, string[]? Tags = null, bool? Peer = null, bool? Closed = null,
    decimal? Exposure = null, bool ClearExposure = false, string? Owner = null, decimal? Stake = null, Quarter? OwnedFrom = null,
    string? FirstQuarter = null, string? LastQuarter = null, string? Region = null)
{
    private const decimal MostExposure = 1e18m;

    public static async Task<Answer<EnterpriseView>> HandleAsync(
        string code, DescribeEnterprise command, Requires<Can.Analyse> access, IDocumentStore store,
        IEngineSource engines, IScoringProgress progress, CancellationToken cancellation, bool wait = false)
    {
        var caller = access.Check();
        Finding?[] findings =
        [
            Labels.CheckLength("name", command.Name),
            Labels.CheckLength("sector", command.Sector),
            Labels.CheckLength("region", command.Region),
            Labels.CheckLength("group", command.Group),
            Labels.CheckTags(command.Tags),
            command.CheckExposure(),
        ];
        if (findings.OfType<Finding>().ToList() is [_, ..] refusals)
            return Failure.Invalid(refusals);

        EnterpriseState state;
        await using (var writer = await EnterpriseWriter.BeginAsync(store, caller.Tenant, [code], cancellation))
        {
            state = writer.StateOf(code);
            if (!state.IsRegistered)
                return EnterpriseFailures.NoSuchEnterprise;

            var description = command.AppliedTo(state.Description);
            var ownership = new OwnershipPatch(command.Owner, command.Stake, command.OwnedFrom, command.FirstQuarter, command.LastQuarter);
            if (await ownership.AppendAsync(writer.Session, description.Group, code, caller.Author, cancellation) is { } refusal)
                return refusal;

            var isUnchanged = description.SaysTheSameAs(state.Description);
            var added = writer.Append(code, isUnchanged ? [] : [new EnterpriseDescribed(description) { By = caller.Author }]);
            await writer.CommitAsync(cancellation);
            state = added.Aggregate(state, (before, recorded) => before.Apply(recorded));
        }

        await progress.WaitIfAsync(wait, caller.Tenant, cancellation);
        var engine = await engines.LatestEngineAsync(caller.Tenant, cancellation);
        await using var session = store.QuerySession(caller.Tenant);
        return await EnterpriseView.Of(state, engine).WithOwnershipAsync(session, asOf: null, cancellation);
    }

    internal Description AppliedTo(Description current) => new(
        Name is null ? current.Name : Labels.Tidy(Name),
        Sector is null ? current.Sector : Labels.Tidy(Sector),
        Group is null ? current.Group : Labels.Tidy(Group),
        Tags is null ? current.Tags : Description.TidyTags(Tags),
        Peer ?? current.Peer,
        Closed ?? current.Closed)
    {
        Exposure = ClearExposure ? null : Exposure ?? current.Exposure,
        Region = Region is null ? current.Region : Labels.Tidy(Region),
    };

    private Finding? CheckExposure()
    {
        var fault = Exposure switch
        {
            < 0 or > MostExposure => UserMessage.Of("exposure-out-of-range", "The exposure must be 0 or more, and have at most 18 digits."),
            not null when ClearExposure => UserMessage.Of("exposure-set-and-cleared", "Give an exposure or clear it, not both."),
            _ => null,
        };
        return fault is null ? null : new Finding(Severity.Refused, "invalid", fault, "exposure");
    }
}
