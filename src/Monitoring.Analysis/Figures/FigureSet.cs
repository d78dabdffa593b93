using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Figures;

/// <summary>The figures that formulas use for one quarter: closing balances, twelve-month flows, and what is derived from them.</summary>
public sealed class FigureSet
{
    /// <summary>Doubles hold whole amounts below this exactly, and the sum of any 256 of them.</summary>
    private const double WholeLimit = 1L << 45;

    /// <summary>More than any decimal has, so that no sum of such figures passes for exact.</summary>
    private const int UnknownPlaces = 99;

    private static readonly double[] NoNumbers = [.. Enumerable.Repeat(Numbers.Unknown, Item.Stored.Length + Derived.All.Count)];

    private readonly double[] numbers;

    /// <summary>Null if there are only <see cref="numbers"/>.</summary>
    private readonly Amounts? reported;

    /// <summary>The flows that were reported for less than a year, by their places. Null if there are none.</summary>
    private readonly decimal[]? twelveMonths;

    private readonly ulong annualised;

    /// <param name="reported">What <paramref name="reportedAt"/> gives for the period.</param>
    internal FigureSet(Quarter period, Amounts reported, Func<Quarter, Amounts?> reportedAt)
    {
        this.reported = reported;
        numbers = new double[NoNumbers.Length];
        AddAsDoubles = true;
        foreach (var item in Item.Stored)
        {
            if (reported.MonthsOf(item) is not (0 or 12))
            {
                var exact = TwelveMonths.Of(item, period, reportedAt);
                twelveMonths ??= new decimal[Item.Stored.Length];
                twelveMonths[item.Index] = exact ?? reported[item]!.Value * 12 / reported.MonthsOf(item);
                annualised |= exact is null ? Bit(item) : 0;
            }

            var number = NumberOf(item, reported, out var places);
            Places = Math.Max(Places, places);
            Set(item, number);
        }

        foreach (var figure in Derived.InOrder)
            Set(figure, figure.FormulaFor(this).NumberIn(this));
    }

    private FigureSet(double[] numbers)
    {
        this.numbers = numbers;
        Places = UnknownPlaces;
        AddAsDoubles = true;
    }

    /// <summary>Of a quarter for which nothing was reported.</summary>
    internal static FigureSet Empty { get; } = new(NoNumbers);

    internal bool IsEmpty => numbers == NoNumbers;

    /// <summary>The most decimal places that any figure has.</summary>
    internal int Places { get; }

    /// <summary>Whether a plain sum of doubles loses nothing: all the figures are whole, or they were doubles to begin with.</summary>
    internal bool AddAsDoubles { get; private set; }

    public decimal? this[Figure figure]
    {
        get
        {
            if (!NumberOf(figure).IsKnown())
                return null;
            if (AddAsDoubles)
                return AsAmount(NumberOf(figure));
            return figure is Derived derived ? derived.FormulaFor(this).ValueIn(this) : AmountOf((Item)figure, reported!);
        }
    }

    /// <summary>
    /// Whether the term rests on a shorter span scaled up, for want of the statements that would give twelve real months.
    /// </summary>
    public bool IsAnnualised(Term term) => annualised != 0 && term.Inputs.Any(item => (annualised & Bit(item)) != 0);

    /// <summary>Whether the item's twelve months come out below 0, which only filings that contradict each other can give.</summary>
    public bool IsContradictory(Item item) => NumberOf(item) < 0 && TwelveMonths.NeverNegative.Contains(item);

    internal double NumberOf(Figure figure) => numbers[figure.Index];

    /// <param name="index">A figure's <see cref="Figure.Index"/>.</param>
    internal double NumberAt(int index) => numbers[index];

    /// <summary>A member's figures, translated. They are as exact as doubles are, which is enough for statistics.</summary>
    internal static FigureSet Of(KeptFigures kept, double closingRate, double averageRate)
    {
        var figures = new FigureSet([.. NoNumbers]);
        foreach (var item in Item.All)
        {
            var rate = item.IsFlow ? averageRate : closingRate;
            figures.numbers[item.Index] = item.IsMoney ? kept[item] * rate : kept[item];
        }

        foreach (var figure in Derived.InOrder)
            figures.numbers[figure.Index] = figure.FormulaFor(figures).NumberIn(figures);
        return figures;
    }

    private static decimal AsAmount(double number) => number == (long)number ? (long)number : decimal.CreateSaturating(number);

    private static ulong Bit(Figure figure) => 1UL << figure.Index;

    private double NumberOf(Item item, Amounts amounts, out int places)
    {
        if (amounts.Has(item) && amounts.MonthsOf(item) is 0 or 12)
            return amounts.NumberOf(item, out places);
        var amount = AmountOf(item, amounts);
        places = amount.GetValueOrDefault().Scale;
        return amount.OrUnknown();
    }

    private decimal? AmountOf(Item item, Amounts amounts)
    {
        if (!amounts.Has(item))
            return Implied(item, amounts);
        return twelveMonths is null || amounts.MonthsOf(item) is 0 or 12 ? amounts[item] : twelveMonths[item.Index];
    }

    /// <summary>What stands for an item that is not given.</summary>
    private static decimal? Implied(Item item, Amounts amounts)
    {
        if (item == Item.NoncurrentAssets)
            return amounts.NoncurrentAssets;
        if (item == Item.NoncurrentLiabilities)
            return amounts.NoncurrentLiabilities;
        if (item == Item.LongTermDebt)
            return amounts.LongTermDebt;
        return item.IsZeroIfAbsent ? 0 : null;
    }

    private void Set(Figure figure, double number)
    {
        numbers[figure.Index] = number;
        if (Places > 0 || Math.Abs(number) >= WholeLimit)
            AddAsDoubles = false;
    }
}
