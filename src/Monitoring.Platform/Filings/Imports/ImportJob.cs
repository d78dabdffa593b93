using System.Collections.Immutable;
using System.Runtime.InteropServices;
using System.Text.Json.Serialization;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import;
using Monitoring.Import.Previews;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Filings.Statements;

namespace Monitoring.Platform.Filings.Imports;

public sealed record UploadedFile(string Name, long Bytes);

/// <summary>
/// An import, and how far it has got. It is saved in the same transaction as each batch of events, so a crash neither loses a batch nor
/// repeats one.
/// </summary>
/// <param name="Caller">Who sent it, with the rights that they then had.</param>
/// <param name="Peer">True if the enterprises that it registers only fill cohorts, and are not watched.</param>
public sealed record ImportJob(
    Guid Id, Caller Caller, IReadOnlyList<UploadedFile> Files, ReadOptions Options, bool Peer, DateTimeOffset ReceivedAt)
{
    /// <summary>True if it decides and reports as usual, but stores no statement.</summary>
    public bool DryRun { get; init; }

    /// <summary>If set, this job has no files. It takes back the statements of that import.</summary>
    public Guid? Undoes { get; init; }

    public Guid? UndoneBy { get; init; }

    /// <summary>The number of statements in its files. Null until they have been read.</summary>
    public int? Total { get; init; }

    /// <summary>The sort key of the last enterprise that is stored. It is in base 64, since jsonb refuses some characters.</summary>
    public string? Cursor { get; init; }

    public Tally Tally { get; init; } = new();

    /// <summary>The number of its problems, which are stored apart from it in <see cref="ProblemRows"/>.</summary>
    public int Problems { get; init; }

    public IReadOnlyList<Question> Questions { get; init; } = [];

    /// <summary>How its sheets were understood. Only a dry run has these.</summary>
    public IReadOnlyList<SheetPreview> Sheets { get; init; } = [];

    /// <summary>Only a dry run looks for these.</summary>
    public NewLabels? NewLabels { get; init; }

    /// <summary>Each question's code and arguments, by its option. Jobs of the first release have none.</summary>
    public ImmutableDictionary<string, UserMessage> QuestionMessages { get; init; } = ImmutableDictionary<string, UserMessage>.Empty;

    /// <summary>True if it records in <see cref="Repeats"/> the statements that it finds unchanged. The first release did not.</summary>
    public bool RecordsRepeats { get; init; }

    /// <summary>How often it has been started since it last got any further. A start is counted before it can kill the process.</summary>
    public int Attempts { get; init; }

    public bool Finished { get; init; }

    /// <summary>True if nothing could be read, or if it was stopped before its end.</summary>
    public bool Failed { get; init; }

    /// <summary>True if someone stopped it. It then also counts as failed.</summary>
    public bool Cancelled { get; init; }

    public DateTimeOffset? FinishedAt { get; init; }

    /// <summary>Scores reflect the import once the projection has passed this event.</summary>
    public long LastSequence { get; init; }

    /// <summary>Counts the problems. Those that a reading option would settle also make one question for each option.</summary>
    internal ImportJob WithProblems(IReadOnlyList<Problem> problems)
    {
        var questions = Questions.ToList();
        var messages = QuestionMessages;
        foreach (var alike in problems.Where(problem => problem.Option is not null).GroupBy(problem => problem.Option!))
        {
            var index = questions.FindIndex(question => question.Option == alike.Key);
            if (index >= 0)
            {
                questions[index] = questions[index] with { Count = questions[index].Count + alike.Count() };
                continue;
            }

            var first = alike.First();
            questions.Add(new(alike.Key, first.Message, alike.Count()));
            if (first.UserMessage is { } message)
                messages = messages.SetItem(alike.Key, message);
        }
        return this with { Problems = Problems + problems.Count, Questions = questions, QuestionMessages = messages };
    }

    internal ImportJob WithCursorAt(string sortKey) =>
        this with { Cursor = Convert.ToBase64String(MemoryMarshal.AsBytes(sortKey.AsSpan())) };

    /// <summary>Passes over the enterprises that earlier batches have stored.</summary>
    /// <param name="enterprises">In the order of their sort keys.</param>
    internal IEnumerable<T> AfterCursor<T>(IEnumerable<T> enterprises, Func<T, string> sortKeyOf)
    {
        if (Cursor is null)
            return enterprises;

        var lastStored = new string(MemoryMarshal.Cast<byte, char>(Convert.FromBase64String(Cursor)));
        return enterprises.SkipWhile(enterprise => string.CompareOrdinal(sortKeyOf(enterprise), lastStored) <= 0);
    }
}

/// <summary>Something that the files leave unclear, and that an option settles.</summary>
/// <param name="Option">flows, decimal, unit, currency, enterprise or period.</param>
/// <param name="Message">That of the first problem of this kind.</param>
/// <param name="Count">How many problems the option would settle.</param>
public sealed record Question(string Option, string Message, int Count)
{
    /// <summary>The message as a code and arguments, for pages.</summary>
    [JsonIgnore]
    public UserMessage? UserMessage { get; init; }
}

/// <summary>The number of statements with each outcome.</summary>
public sealed record Tally(int Accepted = 0, int Restated = 0, int Unchanged = 0, int Refused = 0, int Withdrawn = 0)
{
    /// <summary>The number of enterprises whose labels changed, whatever became of their statements.</summary>
    public int Relabelled { get; init; }

    /// <summary>Of the statements that an undoing left unchanged, those that another import or a single filing also holds.</summary>
    public int Kept { get; init; }

    /// <summary>The files and sheets that were refused whole.</summary>
    public int UnreadableFiles { get; init; }

    /// <summary>The statements that wait for approval.</summary>
    public int Pending { get; init; }

    internal int Statements => Accepted + Restated + Unchanged + Refused + Withdrawn + Pending;

    internal static Tally Of(IEnumerable<Outcome> outcomes) => outcomes.Aggregate(new Tally(), (sum, outcome) => sum.With(outcome));

    internal Tally Plus(Tally other) => new()
    {
        Accepted = Accepted + other.Accepted,
        Restated = Restated + other.Restated,
        Unchanged = Unchanged + other.Unchanged,
        Refused = Refused + other.Refused,
        Withdrawn = Withdrawn + other.Withdrawn,
        Relabelled = Relabelled + other.Relabelled,
        Kept = Kept + other.Kept,
        Pending = Pending + other.Pending,
        UnreadableFiles = UnreadableFiles + other.UnreadableFiles,
    };

    private Tally With(Outcome outcome) => outcome switch
    {
        Outcome.Accepted => this with { Accepted = Accepted + 1 },
        Outcome.Restated => this with { Restated = Restated + 1 },
        Outcome.Unchanged => this with { Unchanged = Unchanged + 1 },
        Outcome.Withdrawn => this with { Withdrawn = Withdrawn + 1 },
        Outcome.Pending => this with { Pending = Pending + 1 },
        _ => this with { Refused = Refused + 1 },
    };
}
