namespace Monitoring.Analysis.Rules;

public enum Signal
{
    /// <summary>A score is missing. That neither raises nor resolves.</summary>
    Unknown,
    Holds,

    /// <summary>Back past the bound, but by less than the margin.</summary>
    Near,

    /// <summary>It does not hold, and has no fixed bound to measure a margin from.</summary>
    Lapsed,

    /// <summary>Back past the bound by the margin.</summary>
    Clear,
}

/// <summary>How a condition stands for one subject in one quarter.</summary>
/// <param name="Value">The score, ratio, amount, count, fall or share that it looks at.</param>
/// <param name="Bound">Null if the method's grades are no fixed bands of its score.</param>
public readonly record struct Reading(Quarter Period, Signal Signal, double Value = Numbers.Unknown, double? Bound = null);

/// <summary>A time in which an alert would have been open.</summary>
/// <param name="Resolved">Null if it would still be.</param>
public sealed record Episode(Quarter Raised, Quarter? Resolved);

/// <summary>One subject's readings, oldest first.</summary>
public sealed class Readings(IReadOnlyList<Reading> all)
{
    /// <summary>Unknown if there is none.</summary>
    public Reading Latest => all.Count == 0 ? default : all[^1];

    /// <summary>The quarter since which it has held without a break.</summary>
    public Quarter HeldSince => StartOfRun(all.Count - 1);

    /// <summary>Whether it holds now, and has for that many quarters.</summary>
    public bool HasHeldFor(int quarters) => all.Count > 0 && HasHeld(all.Count - 1, quarters);

    /// <summary>What would have happened had each quarter been scanned in its turn.</summary>
    public IEnumerable<Episode> Replay(int quarters)
    {
        Quarter? raised = null;
        for (var i = 0; i < all.Count; i++)
        {
            if (raised is null && HasHeld(i, quarters))
            {
                raised = all[i].Period;
            }
            else if (raised is { } start && all[i].Signal is Signal.Clear or Signal.Lapsed)
            {
                yield return new(start, all[i].Period);
                raised = null;
            }
        }

        if (raised is { } open)
            yield return new(open, null);
    }

    private bool HasHeld(int index, int quarters) =>
        all[index].Signal == Signal.Holds && all[index].Period - StartOfRun(index) + 1 >= quarters;

    /// <summary>A missing quarter breaks a run. A gap of a year does not, or a yearly filer could never have one.</summary>
    private Quarter StartOfRun(int index)
    {
        while (index > 0 && all[index - 1].Signal == Signal.Holds && all[index].Period - all[index - 1].Period is 1 or 4)
            index--;
        return all[index].Period;
    }
}
