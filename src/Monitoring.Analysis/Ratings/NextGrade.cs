using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.Ratings;

/// <summary>Something that owners and managers can do about a rating.</summary>
public enum Remedy
{
    /// <summary>More operating and net profit in twelve months, kept as cash.</summary>
    MoreProfit,

    /// <summary>New equity, paid in as cash.</summary>
    NewEquity,

    /// <summary>Current liabilities turned into equity.</summary>
    LiabilitiesToEquity,

    /// <summary>Current liabilities refinanced for more than a year.</summary>
    LongerTerms,
}

/// <param name="Amount">In the enterprise's currency: the least that is enough, rounded up to three digits.</param>
/// <param name="LeavesNegativeEquity">The grade would rise, but the enterprise would still owe more than it owns.</param>
public sealed record RemedyAmount(Remedy Remedy, double Amount, bool LeavesNegativeEquity);

/// <summary>What would lift an enterprise to the grade above its own.</summary>
/// <param name="OutOfReach">True if the limit on recovery rules it out for this year, whatever the figures.</param>
/// <param name="Remedies">Each is enough alone. The smallest comes first. One that no amount would make enough is left out.</param>
public sealed record NextGrade(string Grade, double PointsNeeded, bool OutOfReach, IReadOnlyList<RemedyAmount> Remedies)
{
    private const double SearchStep = 1.05;

    /// <summary>Null if it has no rating, or has the best grade.</summary>
    /// <param name="period">One for which the enterprise has a statement.</param>
    public static NextGrade? For(Engine engine, Enterprise enterprise, Quarter period)
    {
        var rating = engine.Rating;
        var subject = engine.TimelineOf(enterprise)[period];
        var points = rating.PointsOf(subject);
        var place = rating.IndexOf(rating.VerdictAt(points).Grade);
        if (place <= 0)
            return null;

        var next = rating.Grades[place - 1];
        var wanted = next.Floor!.Value * Rating.MostPoints;
        if (rating.LimitFor(subject).IsBelow(wanted))
            return new NextGrade(next.Id, wanted - points, OutOfReach: true, []);

        var inputs = RatingInputs.Of(subject);
        var remedies = new List<RemedyAmount>();
        foreach (var remedy in Enum.GetValues<Remedy>())
        {
            bool IsEnough(double amount) => Apply(inputs, remedy, amount).Points(rating.Policy).IsAtLeast(wanted);
            if (LeastEnough(IsEnough, MostOf(remedy, inputs)) is { } amount)
                remedies.Add(new RemedyAmount(remedy, amount, Apply(inputs, remedy, amount).Equity.IsBelow(0)));
        }

        return new NextGrade(next.Id, wanted - points, OutOfReach: false, [.. remedies.OrderBy(remedy => remedy.Amount)]);
    }

    private static RatingInputs Apply(RatingInputs inputs, Remedy remedy, double amount)
    {
        var withCash = inputs with
        {
            TotalAssets = inputs.TotalAssets + amount,
            CurrentAssets = inputs.CurrentAssets + amount,
            Equity = inputs.Equity + amount,
        };
        return remedy switch
        {
            Remedy.MoreProfit => withCash with { NetProfit = inputs.NetProfit + amount, OperatingProfit = inputs.OperatingProfit + amount },
            Remedy.NewEquity => withCash,
            Remedy.LiabilitiesToEquity => inputs with
            {
                CurrentLiabilities = inputs.CurrentLiabilities - amount,
                Liabilities = inputs.Liabilities - amount,
                Equity = inputs.Equity + amount,
            },
            _ => inputs with { CurrentLiabilities = inputs.CurrentLiabilities - amount },
        };
    }

    /// <summary>More than twice the size of the business is no remedy, but another business.</summary>
    private static double MostOf(Remedy remedy, RatingInputs inputs) => remedy is Remedy.LiabilitiesToEquity or Remedy.LongerTerms
        ? inputs.CurrentLiabilities
        : 2 * Math.Max(inputs.TotalAssets, inputs.Liabilities);

    /// <summary>New equity dilutes the return on assets, so more is not always better. It therefore walks up before it bisects.</summary>
    private static double? LeastEnough(Func<double, bool> isEnough, double most)
    {
        if (!most.IsAbove(0))
            return null;

        var tooLittle = 0.0;
        var enough = most / 1e6;
        while (!isEnough(enough))
        {
            if (enough >= most)
                return null;
            tooLittle = enough;
            enough = Math.Min(most, enough * SearchStep);
        }

        for (var step = 0; step < 30; step++)
        {
            var middle = (tooLittle + enough) / 2;
            if (isEnough(middle))
                enough = middle;
            else
                tooLittle = middle;
        }

        var rounded = Math.Min(most, RoundedUp(enough));
        return isEnough(rounded) ? rounded : enough;
    }

    /// <summary>To three digits, so that the short form which a page shows is enough too.</summary>
    private static double RoundedUp(double amount)
    {
        var step = Math.Max(0.01, Math.Pow(10, Math.Floor(Math.Log10(amount)) - 2));
        return Math.Round(Math.Ceiling(amount / step) * step, 2);
    }
}
