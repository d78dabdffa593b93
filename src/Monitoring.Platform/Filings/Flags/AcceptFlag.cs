using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Filings.Flags;

/// <param name="Comment">Why the figures can be taken as they are. Everyone who may see the enterprise can read it.</param>
/// <param name="Fingerprint">That of the flag as you saw it. If it is given and the figures have changed since, the answer is 409.</param>
public sealed record AcceptFlag(string? Comment, string? Fingerprint = null)
{
    private const int LongestComment = 2_000;

    /// <param name="wait">Answer only when scores reflect it.</param>
    public static async Task<Answer<FlagView>> HandleAsync(
        string code, Quarter period, string kind, AcceptFlag command, Requires<Can.Analyse> access, IDocumentStore store,
        IEngineSource engines, IScoringProgress progress, CancellationToken cancellation, bool wait = false)
    {
        var caller = access.Check();
        var comment = command.Comment?.Trim();
        if (string.IsNullOrEmpty(comment))
            return Failure.Invalid("comment", "flag-comment-missing", "comment must say why the flag is accepted.");
        if (comment.Length > LongestComment)
            return Failure.Invalid("comment", "flag-comment-too-long", $"comment must have at most {LongestComment} characters.");

        var target = new FlagAddress(code, period, kind, command.Fingerprint);
        FlagEvent? Decide(FlagView flag) => flag.Acceptance?.Comment == comment
            ? null
            : new FlagAccepted(period, flag.Kind, flag.Fingerprint, comment) { By = caller.Author };

        var answer = await ChangeAsync(target, Decide, caller, store, engines, cancellation);
        await progress.WaitIfAsync(wait && !answer.Failed, caller.Tenant, cancellation);
        return answer;
    }

    /// <summary>Takes an acceptance back, so that the flag is open again.</summary>
    /// <param name="wait">Answer only when scores reflect it.</param>
    public static async Task<Answer<FlagView>> ReopenAsync(
        string code, Quarter period, string kind, Requires<Can.Analyse> access, IDocumentStore store, IEngineSource engines,
        IScoringProgress progress, CancellationToken cancellation, bool wait = false)
    {
        var caller = access.Check();
        var target = new FlagAddress(code, period, kind, Fingerprint: null);
        FlagEvent? Decide(FlagView flag) =>
            flag.Acceptance is null ? null : new FlagReopened(period, flag.Kind, flag.Fingerprint) { By = caller.Author };

        var answer = await ChangeAsync(target, Decide, caller, store, engines, cancellation);
        await progress.WaitIfAsync(wait && !answer.Failed, caller.Tenant, cancellation);
        return answer;
    }

    /// <param name="decide">Gives null if the flag is as wanted already.</param>
    private static async Task<Answer<FlagView>> ChangeAsync(
        FlagAddress target, Func<FlagView, FlagEvent?> decide, Caller caller, IDocumentStore store, IEngineSource engines,
        CancellationToken cancellation)
    {
        var engine = await engines.LatestEngineAsync(caller.Tenant, cancellation);
        await using var writer = await EnterpriseWriter.BeginAsync(store, caller.Tenant, [target.Code], cancellation);
        var state = writer.StateOf(target.Code);
        if (!state.IsRegistered)
            return EnterpriseFailures.NoSuchEnterprise;
        if (target.FindIn(state, engine) is not { } flag)
            return Failure.NotFound("no-such-flag", $"The statement for {target.Period} has no such flag. It may have been mended.");
        if (target.Fingerprint is not null && target.Fingerprint != flag.Fingerprint)
            return Failure.Conflict("flag-changed-meanwhile", "The figures have changed since you saw this flag. Look at it again.");
        if (decide(flag) is not { } change)
            return flag;

        var added = writer.Append(target.Code, [change]);
        await writer.CommitAsync(cancellation);
        return target.FindIn(state.Apply(added[0]), engine)!;
    }

    private sealed record FlagAddress(string Code, Quarter Period, string Kind, string? Fingerprint)
    {
        public FlagView? FindIn(EnterpriseState state, Engine engine)
        {
            var kind = FlagFilter.KindNamed(Kind);
            return FlagView.AllOf(state, engine).Find(flag => flag.Period == Period && flag.Kind == kind);
        }
    }
}
