using System.Text.Json.Serialization;
using Marten;
using Monitoring.Analysis;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Filings.Rounds;
using Monitoring.Platform.Tenancy.ApiKeys;

namespace Monitoring.Platform.Filings.Proposals;

/// <param name="Version">That of the proposal as it was reviewed.</param>
public sealed record ReviewedProposal(
    [property: JsonRequired] string Enterprise, [property: JsonRequired] Quarter Period, string? Version = null);

/// <param name="Status">The status that approving it alone would have answered with.</param>
public sealed record RefusedApproval(string Enterprise, Quarter Period, int Status, string Detail)
{
    [JsonIgnore]
    public Failure? Failure { get; init; }
}

public sealed record ApprovalsMade(int Approved, IReadOnlyList<RefusedApproval> Refused);

/// <summary>Approves several proposals, the oldest quarter first. One that is refused does not hold up the others.</summary>
public sealed record ApproveMany(IReadOnlyList<ReviewedProposal>? Items, string? Comment = null)
{
    public const int MaxItems = 500;

    /// <param name="wait">Answer only when scores reflect it.</param>
    public static async Task<Answer<ApprovalsMade>> HandleAsync(
        ApproveMany command, Requires<Can.Analyse> access, IDocumentStore store, TimeProvider clock, IScoringProgress progress,
        CancellationToken cancellation, bool wait = false)
    {
        var caller = access.Check();
        if (command.Items is not { Count: > 0 and <= MaxItems } items || items.Any(item => item?.Enterprise is null))
        {
            return Failure.Invalid(
                "items", "approvals-items-invalid", $"items must name from 1 to {MaxItems} proposals, each by its enterprise and period.");
        }

        if (RoundComments.Fault("comment", command.Comment) is { } fault)
            return fault;

        var identities = await Keys.IdentitiesOfAsync(caller, store, cancellation);
        var refused = new List<RefusedApproval>();
        foreach (var (code, period, version) in items.OrderBy(item => item.Period))
        {
            var decision = new ReviewDecision(command.Comment, version);
            var answer = await ProposalCommands.AppendApprovalAsync(code, period, decision, caller, identities, store, clock, cancellation);
            if (answer.Failure is { } failure)
                refused.Add(new(code, period, failure.Status, failure.Detail) { Failure = failure });
        }

        await progress.WaitIfAsync(wait, caller.Tenant, cancellation);
        return new ApprovalsMade(items.Count - refused.Count, refused);
    }
}
