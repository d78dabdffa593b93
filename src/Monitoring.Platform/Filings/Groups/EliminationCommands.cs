using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Groups;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import;
using Monitoring.Import.Groups;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Files;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Rounds;

namespace Monitoring.Platform.Filings.Groups;

/// <summary>The three ways to replace a quarter's eliminations. Each stores all of them or none.</summary>
public sealed class EliminationCommands(IDocumentStore store, IGroupSource groups, IScoringProgress progress)
{
    public const int MaxBytes = 10_000_000;

    /// <param name="wait">Answer only when the group's statement reflects it.</param>
    public async Task<Answer<EliminationsView>> SetAsync(
        string group, Quarter period, EliminationsBody body, Requires<Can.Analyse> access, CancellationToken cancellation,
        bool wait = false)
    {
        var caller = access.Check();
        if (await groups.LatestAccountsAsync(caller.Tenant, group, cancellation) is not { } accounts)
            return GroupFailures.NoSuchGroup;

        var entries = body.Read();
        if (entries.Failed)
            return entries.Failure;
        return await ReplaceAsync(new(accounts, period, entries.Value, body.Version), caller, wait, cancellation);
    }

    /// <summary>Copies those of the latest earlier quarter that has any.</summary>
    /// <param name="version">The version that was read. Without it, any version is replaced.</param>
    public async Task<Answer<EliminationsView>> CopyAsync(
        string group, Quarter period, Requires<Can.Analyse> access, CancellationToken cancellation, long? version = null,
        bool wait = false)
    {
        var caller = access.Check();
        if (await groups.LatestAccountsAsync(caller.Tenant, group, cancellation) is not { } accounts)
            return GroupFailures.NoSuchGroup;
        if (accounts.EliminatedBefore(period) is not { } earlier)
            return Failure.Conflict("eliminations-none-earlier", $"No quarter before {period} has eliminations to copy.");

        return await ReplaceAsync(new(accounts, period, accounts.Eliminations[earlier], version), caller, wait, cancellation);
    }

    /// <summary>Reads a table, and stores nothing. Its rows need not fit the members' statements yet.</summary>
    public async Task<Answer<EliminationTable>> ReadAsync(
        string group, Quarter period, IAsyncEnumerable<IncomingFile> files, Requires<Can.Analyse> access, CancellationToken cancellation)
    {
        var caller = access.Check();
        if (await groups.LatestAccountsAsync(caller.Tenant, group, cancellation) is not { } accounts)
            return GroupFailures.NoSuchGroup;
        return await ReadTableAsync(accounts, period, files, cancellation);
    }

    /// <param name="version">The version that was read. Without it, any version is replaced.</param>
    /// <param name="name">What problems should call a file sent raw.</param>
    internal async Task<Answer<EliminationsView>> ImportAsync(
        string group, Quarter period, HttpRequest http, Requires<Can.Analyse> access, CancellationToken cancellation,
        long? version = null, string? name = null, bool wait = false)
    {
        var caller = access.Check();
        if (await groups.LatestAccountsAsync(caller.Tenant, group, cancellation) is not { } accounts)
            return GroupFailures.NoSuchGroup;

        var table = await ReadTableAsync(accounts, period, RequestFiles.ReadAsync(http, name, cancellation), cancellation);
        if (table.Failed)
            return table.Failure;

        var rows = table.Value.Rows;
        Failure RefusalByRow(IEnumerable<EliminationFault> faults) =>
            Failure.Invalid([.. faults.Select(fault => AsFinding(rows[fault.Index].ProblemOf(fault)))]);

        var change = new Replacement(accounts, period, [.. rows.Select(row => row.Entry)], version) { RefusalOf = RefusalByRow };
        return await ReplaceAsync(change, caller, wait, cancellation);
    }

    private static async Task<Answer<EliminationTable>> ReadTableAsync(
        GroupAccounts accounts, Quarter period, IAsyncEnumerable<IncomingFile> files, CancellationToken cancellation)
    {
        var given = await SmallFiles.ReadAsync(files, MaxBytes, cancellation);
        if (given.Failed)
            return given.Failure;

        var inputs = given.Value.ConvertAll(file => new InputFile(file.Name, () => new MemoryStream(file.Bytes, writable: false)));
        var table = EliminationTable.Read(inputs, accounts, period, cancellation);
        if (table.Problems.Count > 0)
            return Failure.Invalid([.. table.Problems.Select(AsFinding)]);
        return table.Rows.Count > BodyLimits.MaxEntries ? BodyLimits.TooManyEntries("entries") : table;
    }

    private static Finding AsFinding(Problem problem)
    {
        var message = problem.Row is { } row
            ? UserMessage.Of("elimination-row-refused", $"{problem.File}, row {row}: {problem.UserMessage}")
            : UserMessage.Of("elimination-file-refused", $"{problem.File}: {problem.UserMessage}");
        return new Finding(problem.Severity, problem.Code, message, "file", problem.Value);
    }

    private async Task<Answer<EliminationsView>> ReplaceAsync(Replacement change, Caller caller, bool wait, CancellationToken cancellation)
    {
        var saved = await RecordAsync(change, caller, cancellation);
        if (saved.Failed)
            return saved.Failure;

        await progress.WaitIfAsync(wait, caller.Tenant, cancellation);
        return EliminationsView.Of(saved.Value, change.Accounts.Name, change.Period);
    }

    private async Task<Answer<GroupState>> RecordAsync(Replacement change, Caller caller, CancellationToken cancellation)
    {
        await using var session = store.LightweightSession(caller.Tenant);
        await session.BeginWriteAsync(cancellation);
        if (await FilingRound.CheckUnlockedAsync(session, change.Period, cancellation) is { } locked)
            return locked;

        // This comes before the check of the version, so that a client can repeat a request whose answer was lost.
        var writer = await GroupWriter.LockAsync(session, change.Accounts.Name, cancellation);
        var isUnchanged = change.Entries.SequenceEqual(writer.State.EliminationsOf(change.Period));
        var lastEdit = writer.State.EliminationEdits.GetValueOrDefault(change.Period);
        if (!isUnchanged && GroupEdit.Conflict(lastEdit, change.Version) is { } conflict)
            return conflict;

        // A member may file while this runs. Its statement is compared with the eliminations again at every consolidation.
        if (change.Accounts.Check(change.Period, change.Entries) is [_, ..] faults)
            return change.RefusalOf(faults);
        if (isUnchanged)
            return writer.State;
        return await writer.CommitAsync(new EliminationsSet(change.Period, change.Entries) { By = caller.Author }, cancellation);
    }

    private sealed record Replacement(GroupAccounts Accounts, Quarter Period, IReadOnlyList<Elimination> Entries, long? Version)
    {
        public Func<IEnumerable<EliminationFault>, Failure> RefusalOf { get; init; } = EliminationsBody.Refusal;
    }
}
