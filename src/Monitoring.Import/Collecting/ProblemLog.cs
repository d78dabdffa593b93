using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;

namespace Monitoring.Import.Collecting;

/// <summary>Counts every problem, and keeps as many as anyone could use.</summary>
internal sealed class ProblemLog(int capacity)
{
    private readonly List<Entry> kept = [];
    private long dropped;

    public int Refused { get; set; }

    public int UnreadableFiles { get; private set; }

    public bool HasUnreadableFile => UnreadableFiles > 0;

    public Checkpoint Now => new(kept.Count, dropped, Refused);

    public void Add(int order, Problem problem)
    {
        if (kept.Count < capacity)
            kept.Add(new Entry(order, problem));
        else
            dropped++;
    }

    /// <summary>Spares making a problem that would only be counted.</summary>
    public void Add(int order, Func<Problem> make)
    {
        if (kept.Count < capacity)
            Add(order, make());
        else
            dropped++;
    }

    /// <summary>The first is kept even when the log is full: <see cref="HasUnreadableFile"/> always has its reason.</summary>
    public void AddUnreadable(int order, Problem problem)
    {
        if (HasUnreadableFile)
            Add(order, problem);
        else
            kept.Add(new Entry(order, problem));
        UnreadableFiles++;
    }

    /// <summary>Forgets what was said of the rows of a file that then proved unreadable.</summary>
    public void Restore(Checkpoint checkpoint)
    {
        kept.RemoveRange(checkpoint.Kept, kept.Count - checkpoint.Kept);
        (dropped, Refused) = (checkpoint.Dropped, checkpoint.Refused);
    }

    public List<Problem> InFileOrder()
    {
        List<Problem> problems =
            [.. kept.OrderBy(entry => entry.Order).ThenBy(entry => entry.Problem.Row ?? 0).Select(entry => entry.Problem)];
        if (dropped > 0)
            problems.Add(new(
                Severity.Notice, "more-problems",
                UserMessage.Of("more-problems", $"There are {dropped} more problems, which are counted but not listed.")));
        return problems;
    }

    public readonly record struct Checkpoint(int Kept, long Dropped, int Refused);

    private sealed record Entry(int Order, Problem Problem);
}
