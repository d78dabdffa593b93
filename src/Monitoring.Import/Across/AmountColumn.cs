using Monitoring.Analysis;
using Monitoring.Import.Previews;
using Monitoring.Import.Values;

namespace Monitoring.Import.Across;

/// <summary>A column of amounts under one header, and what <see cref="ColumnPlan"/> has made of it.</summary>
/// <param name="index">From 0.</param>
/// <param name="words">The cells of its heading, from the top.</param>
internal sealed class AmountColumn(int index, List<HeadingWords> words)
{
    public int Index => index;

    /// <summary>The column to its right in which some of its amounts stand, if there is one.</summary>
    public int? OuterIndex { get; set; }

    public List<HeadingWords> Words => words;

    public string Heading { get; } = string.Join(" / ", words.Select(word => word.Text.SingleSpaced()));

    public ColumnUse Use { get; set; }

    /// <summary>The enterprise that its heading names, if it names one.</summary>
    public string? Company { get; set; } = words.LastOrDefault(word => word.Enterprise is not null)?.Enterprise;

    public Measure? Measure { get; set; } = words.LastOrDefault(word => word.Measure is not null)?.Measure;

    public PeriodWords? Written { get; set; }

    public string? Enterprise { get; set; }

    public string? Name { get; set; }

    public string? Sector { get; set; }

    public Quarter? Period { get; set; }

    /// <summary>The span of its flows; 0 if it is not known.</summary>
    public int Months { get; set; }

    public bool IsSpanAssumed { get; set; }

    /// <summary>Whether its heading numbers a quarter that may be the financial year's, and was taken for the calendar's.</summary>
    public bool IsCalendarAssumed { get; set; }

    public decimal Unit { get; set; } = 1;

    public string? Currency { get; set; }

    /// <summary>The columns of the two months before it, if its flows are the sum of the three.</summary>
    public List<AmountColumn> EarlierMonths { get; } = [];

    /// <summary>Whether it is a month's column that ends a quarter whose other months are missing.</summary>
    public bool LacksFlows { get; set; }

    public bool IsUsed => Use is ColumnUse.Read or ColumnUse.Comparative;

    /// <summary>Where a row has this column's amount.</summary>
    public int IndexIn(GridRow row) => row[index].Length == 0 ? OuterIndex ?? index : index;

    public bool Has(SideColumn side) => words.Exists(word => word.Side == side);

    public ColumnPreview Preview()
    {
        // A mapping of "Oak" serves next year too, and one of "2024 / Oak" would not.
        var undated = words.FindAll(word => word.Period is null && word.Measure is null || word.IsMapped);
        var mapBy = PreviewLog.Shown(undated is [var only] ? only.Text : Heading);
        var preview = new ColumnPreview(index + 1, PreviewLog.Shown(Heading), Use)
        {
            MapBy = Mappings.Mapping.KeyOf(mapBy).Length == 0 ? null : mapBy,
        };
        return !IsUsed ? preview : preview with
        {
            Enterprise = Enterprise is null ? null : PreviewLog.Shown(Enterprise),
            Period = Use == ColumnUse.Comparative ? null : Period,
            Months = Months == 0 ? null : Months,
            Unit = Unit,
            Currency = Currency is null or Measure.Foreign ? null : PreviewLog.Shown(Currency),
        };
    }
}
