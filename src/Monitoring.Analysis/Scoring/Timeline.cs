using Monitoring.Analysis.Checks;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Scoring;

/// <summary>An enterprise as the engine sees it.</summary>
public sealed record Enterprise(string Code, Ledger Ledger)
{
    /// <summary>The one that a person set, or else that of the latest statement that names one.</summary>
    public string? Sector { get => field ?? Ledger.Sector; init; }

    /// <summary>The loans, guarantees and investment that a person has entered for it, in the home currency.</summary>
    public decimal? Exposure { get; init; }

    /// <summary>Its restatements and withdrawals, and the flags that people have accepted. Files read offline have none.</summary>
    public FlagHistory FlagHistory { get; init; } = FlagHistory.None;
}

/// <summary>One enterprise's quarters, each computed once, when first asked for. Not for use from several threads.</summary>
public sealed class Timeline
{
    private readonly Func<Quarter, Amounts?> reportedAt;

    /// <summary>A place for each statement, oldest first.</summary>
    private readonly Subject[] filed;

    /// <summary>By the quarter's index. Null if no statement has any.</summary>
    private readonly Dictionary<int, Amounts>? comparatives;

    /// <summary>The few quarters without a statement that have been asked for.</summary>
    private readonly List<Subject> unfiled = [];

    internal Timeline(Enterprise enterprise, string homeCurrency)
    {
        Enterprise = enterprise;
        Currency = enterprise.Ledger.Currency ?? homeCurrency;
        InHomeCurrency = Currency == homeCurrency;
        filed = new Subject[enterprise.Ledger.InOrder.Length];
        reportedAt = period => enterprise.Ledger[period]?.Amounts ?? comparatives?.GetValueOrDefault(period.Index);

        // Oldest filing first, so that the latest one's comparatives win.
        foreach (var statement in enterprise.Ledger.InOrder)
        {
            for (var i = 0; i < statement.Comparatives.Count; i++)
            {
                var (period, amounts) = statement.Comparatives[i];
                comparatives ??= [];
                comparatives[period.Index] = comparatives.GetValueOrDefault(period.Index)?.OverlaidWith(amounts) ?? amounts;
            }
        }
    }

    public Enterprise Enterprise { get; }

    internal string Currency { get; }

    internal bool InHomeCurrency { get; }

    /// <inheritdoc cref="Sectors.SectionOf"/>
    internal char? Section => field ??= Sectors.SectionOf(Enterprise.Sector);

    /// <summary>Where the engine remembers the flags, since each quarter asks for those of the quarters before it.</summary>
    internal EnterpriseFlags? Flags { get; set; }

    /// <summary>Any quarter: with no statement or comparatives, all its figures are unknown.</summary>
    public Subject this[Quarter period] => Enterprise.Ledger.Search(period) is >= 0 and var place ? FiledAt(place) : Unfiled(period);

    /// <summary>The quarters within the bounds that have a filed statement, oldest first.</summary>
    internal ReadOnlySpan<Subject> Filed(Quarter from, Quarter to)
    {
        var statements = Enterprise.Ledger.InOrder;
        var found = Enterprise.Ledger.Search(from);
        var start = found < 0 ? ~found : found;
        var end = start;
        for (; end < statements.Length && statements[end].Period <= to; end++)
            FiledAt(end);
        return new ReadOnlySpan<Subject>(filed, start, end - start);
    }

    /// <param name="place">The statement's place in the ledger.</param>
    internal Subject FiledAt(int place) => filed[place] ??= SubjectOf(Enterprise.Ledger.InOrder[place].Period);

    private Subject Unfiled(Quarter period)
    {
        foreach (var known in unfiled)
        {
            if (known.Period == period)
                return known;
        }

        unfiled.Add(SubjectOf(period));
        return unfiled[^1];
    }

    private Subject SubjectOf(Quarter period) =>
        new(this, period, reportedAt(period) is { } reported ? new FigureSet(period, reported, reportedAt) : FigureSet.Empty);
}

/// <summary>One enterprise in one quarter: all that a method can know of it without its peers.</summary>
public sealed class Subject
{
    private static readonly double[] NoRatios = [.. Ratio.All.Select(_ => Numbers.Unknown)];

    private double[]? ratios;

    internal Subject(Timeline timeline, Quarter period, FigureSet figures) => (Timeline, Period, Figures) = (timeline, period, figures);

    public Timeline Timeline { get; }

    public Quarter Period { get; }

    public FigureSet Figures { get; }

    public Subject YearBefore => field ??= Timeline[Period.YearBefore];

    /// <summary>Where <see cref="Rating"/> remembers the points of this quarter, before the limit on recovery.</summary>
    internal double? RatingPoints { get; set; }

    internal double[] Ratios => ratios ??= Figures.IsEmpty ? NoRatios : ComputeRatios();

    public double this[Ratio ratio] => Ratios[ratio.Index];

    /// <inheritdoc cref="Numbers.Growth(double, double)"/>
    public double Growth(Term term)
    {
        var before = term.NumberIn(YearBefore.Figures);
        return before.IsKnown() && before.Rounded() != 0
            ? 1 + (Term.Difference(term, Figures, term, YearBefore.Figures) / Math.Abs(before))
            : Numbers.Unknown;
    }

    public double Growth(Ratio ratio) => Numbers.Growth(this[ratio], YearBefore[ratio]);

    /// <summary>Why the ratio is unknown or unbounded; null if it is a number.</summary>
    public Reason? ReasonFor(Ratio ratio) =>
        double.IsFinite(this[ratio]) ? null : IsIncomparable(ratio) ? Reason.OtherCurrency : ratio.ReasonIn(Figures);

    /// <summary>Why the growth is unknown; null if it is known.</summary>
    internal Reason? GrowthReasonFor(Term term) => Growth(term).IsKnown()
        ? null
        : Reason.Missing(Figures, term) ?? (term.ValueIn(YearBefore.Figures) is null ? Reason.NoYearBefore : Reason.ZeroYearBefore);

    /// <inheritdoc cref="GrowthReasonFor(Term)"/>
    internal Reason? GrowthReasonFor(Ratio ratio) => (this[ratio], YearBefore[ratio]) switch
    {
        _ when Growth(ratio).IsKnown() => null,
        (double.NaN, _) => ReasonFor(ratio),
        (_, double.NaN) => Reason.NoYearBefore,
        var (now, before) => double.IsFinite(now + before) ? Reason.ZeroYearBefore : Reason.UnboundedGrowth,
    };

    private bool IsIncomparable(Ratio ratio) => ratio.DependsOnCurrency && !Timeline.InHomeCurrency;

    private double[] ComputeRatios()
    {
        var values = new double[Ratio.InOrder.Length];
        foreach (var ratio in Ratio.InOrder)
            values[ratio.Index] = IsIncomparable(ratio) ? Numbers.Unknown : ratio.ValueIn(Figures);
        return values;
    }
}
