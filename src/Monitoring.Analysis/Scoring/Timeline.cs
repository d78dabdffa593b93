using System.Runtime.InteropServices;
using Monitoring.Analysis.Checks;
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
    private readonly Dictionary<Quarter, Amounts> reported;
    private readonly Dictionary<Quarter, Subject> subjects;
    private readonly Func<Quarter, Amounts?> reportedAt;

    /// <summary>A place for each statement, latest first.</summary>
    private Subject[]? filed;

    internal Timeline(Enterprise enterprise, string homeCurrency)
    {
        Enterprise = enterprise;
        Currency = enterprise.Ledger.Currency ?? homeCurrency;
        InHomeCurrency = Currency == homeCurrency;
        (reported, subjects) = (new(enterprise.Ledger.Statements.Count), new(enterprise.Ledger.Statements.Count + 1));
        reportedAt = reported.GetValueOrDefault;

        // Oldest filing first, so that the latest one's comparatives win; then filed statements over them all.
        foreach (var column in enterprise.Ledger.Statements.SelectMany(statement => statement.Comparatives))
            reported[column.Period] = reportedAt(column.Period)?.OverlaidWith(column.Amounts) ?? column.Amounts;
        foreach (var statement in enterprise.Ledger.Statements)
            reported[statement.Period] = statement.Amounts;
    }

    public Enterprise Enterprise { get; }

    internal string Currency { get; }

    internal bool InHomeCurrency { get; }

    /// <summary>Where the engine remembers the flags, since each quarter asks for those of the quarters before it.</summary>
    internal EnterpriseFlags? Flags { get; set; }

    /// <summary>Any quarter: with no statement or comparatives, all its figures are unknown.</summary>
    public Subject this[Quarter period] =>
        CollectionsMarshal.GetValueRefOrAddDefault(subjects, period, out _) ??= new Subject(
            this, period, new FigureSet(period, reportedAt));

    /// <summary>The quarters within the bounds that have a filed statement, latest first.</summary>
    internal ReadOnlySpan<Subject> Filed(Quarter from, Quarter to)
    {
        var statements = Enterprise.Ledger.Statements;
        filed ??= new Subject[statements.Count];
        var (start, end) = (0, 0);
        for (; end < filed.Length && statements[^(end + 1)].Period is var period && period >= from; end++)
        {
            if (period > to)
                start++;
            else
                filed[end] ??= this[period];
        }

        return filed.AsSpan(start, end - start);
    }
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

    public double Growth(Term term) => term.IsExactIn(Figures) && term.IsExactIn(YearBefore.Figures)
        ? Numbers.Growth(term.NumberIn(Figures), term.NumberIn(YearBefore.Figures))
        : Numbers.Growth(term.ValueIn(Figures), term.ValueIn(YearBefore.Figures));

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
        var values = new double[Ratio.All.Count];
        for (var i = 0; i < values.Length; i++)
            values[i] = IsIncomparable(Ratio.All[i]) ? Numbers.Unknown : Ratio.All[i].ValueIn(Figures);
        return values;
    }
}
