using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Figures;

/// <summary>
/// A statement's closing balances and twelve-month flows as plain numbers, in the enterprise's own currency. Each member keeps them, so
/// that a scenario or a review of a whole country reads no events. Unknown is NaN.
/// </summary>
public readonly struct KeptFigures
{
    private readonly ReadOnlyMemory<double> values;

    /// <param name="values"><see cref="Length"/> of them, as a member keeps them.</param>
    public KeptFigures(ReadOnlyMemory<double> values)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, Length, nameof(values));
        this.values = values;
    }

    /// <summary>One for each item, and one for <see cref="EarnedPoints"/>.</summary>
    public static int Length => Item.All.Length + 1;

    /// <summary>Where they start among a member's values.</summary>
    public static int PlaceInMember => Member.RiskFiguresAt + RiskFigures.Length;

    /// <summary>Part of <see cref="Engine.Layout"/>.</summary>
    internal static string Layout => $"{string.Join(',', Item.All.ToArray().Select(item => item.Id))},earned_points";

    /// <summary>The rating's points before the limit on recovery. They limit the points of the year after.</summary>
    internal double EarnedPoints => values.Span[^1];

    /// <summary>One number for each of <see cref="Item.All"/>.</summary>
    internal ReadOnlySpan<double> Items => values.Span[..^1];

    /// <param name="item">One of <see cref="Item.All"/>.</param>
    public double this[Item item] => Items[item.Index];

    public static KeptFigures Of(Member member) => new(member.Values.AsMemory(PlaceInMember, Length));

    /// <param name="subject">From a timeline of the engine that has this rating.</param>
    public static KeptFigures Of(Subject subject, Rating rating)
    {
        var values = new double[Length];
        Keep(subject, rating, values);
        return new KeptFigures(values);
    }

    internal static void Keep(Subject subject, Rating rating, Span<double> kept)
    {
        foreach (var item in Item.All)
            kept[item.Index] = subject.Figures.NumberOf(item);
        kept[^1] = rating.EarnedBy(subject);
    }
}
