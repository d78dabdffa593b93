using System.Runtime.InteropServices;
using Monitoring.Analysis.Statements;
using Monitoring.Import;
using Monitoring.Platform.Core.Access;

namespace Monitoring.Platform.Filings.Imports;

public sealed record UploadedFile(string Name, long Bytes);

/// <summary>An import and how far it has got. Each step commits with its events, so a crash neither loses nor repeats one.</summary>
/// <param name="Peer">Whether the enterprises that it registers are only peers.</param>
public sealed record ImportJob(
    Guid Id, Caller Caller, IReadOnlyList<UploadedFile> Files, ReadOptions Options, bool Peer, DateTimeOffset ReceivedAt)
{
    /// <summary>It decides and reports as usual, but stores no statement.</summary>
    public bool DryRun { get; init; }

    /// <summary>Set if it has no files, but takes back the statements of that import.</summary>
    public Guid? Undoes { get; init; }

    public Guid? UndoneBy { get; init; }

    /// <summary>The statements in its files; null until they have been read.</summary>
    public int? Total { get; init; }

    /// <summary>The sort key of the last enterprise taken in, as base 64: it may hold characters that jsonb refuses.</summary>
    public string? Cursor { get; init; }

    public Tally Tally { get; init; } = new();

    public int Problems { get; init; }

    public IReadOnlyList<Question> Questions { get; init; } = [];

    public bool Finished { get; init; }

    /// <summary>Nothing could be read, or it stopped on a fault of ours.</summary>
    public bool Failed { get; init; }

    public DateTimeOffset? FinishedAt { get; init; }

    /// <summary>Scores reflect it once the projection has passed this event.</summary>
    public long LastSequence { get; init; }

    internal ImportJob After(string sortKey) => this with { Cursor = Convert.ToBase64String(MemoryMarshal.AsBytes(sortKey.AsSpan())) };

    internal string? LastSortKey() => Cursor is null ? null : new(MemoryMarshal.Cast<byte, char>(Convert.FromBase64String(Cursor)));
}

/// <summary>Something that the files leave unclear, and that an option settles.</summary>
/// <param name="Option">flows, decimal, unit, currency, enterprise or period.</param>
/// <param name="Message">That of the first problem of this kind.</param>
/// <param name="Count">How many problems the option would settle.</param>
public sealed record Question(string Option, string Message, int Count);

public sealed record Tally(int Accepted = 0, int Restated = 0, int Unchanged = 0, int Refused = 0, int Withdrawn = 0)
{
    internal Tally With(Outcome outcome) => outcome switch
    {
        Outcome.Accepted => this with { Accepted = Accepted + 1 },
        Outcome.Restated => this with { Restated = Restated + 1 },
        Outcome.Unchanged => this with { Unchanged = Unchanged + 1 },
        Outcome.Withdrawn => this with { Withdrawn = Withdrawn + 1 },
        _ => this with { Refused = Refused + 1 },
    };
}
