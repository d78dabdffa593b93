using Monitoring.Analysis.Reviews;
using Monitoring.Import.Exports;
using Monitoring.Web.Text;

namespace Monitoring.Web.Reviews;

/// <summary>A review's dimensions, labels and figures in the reader's language.</summary>
public static class ReviewWords
{
    /// <summary>For a workbook that a page offers.</summary>
    public static ReviewWording ForWorkbook { get; } = new(
        message => UserMessages.Shared.Word(message, message.Text), (id, english) => Names.Of(id, english), Label, State);

    public static string Name(Dimension dimension) => dimension switch
    {
        Dimension.Sector => T("Sector"),
        Dimension.Section => T("Section"),
        Dimension.Size => T("Size"),
        Dimension.Region => T("Region"),
        _ => T("Group"),
    };

    public static string Name(ReviewColumn column)
    {
        var name = Names.Of(column.NameId, column.Name);
        return column.Ratio is { } ratio ? $"{Names.Of(ratio.Id)}: {name}" : name;
    }

    public static string Name(SizeClass size) => size switch
    {
        SizeClass.Micro => T("Micro"),
        SizeClass.Small => T("Small"),
        SizeClass.Medium => T("Medium|size"),
        SizeClass.Large => T("Large"),
        _ => T("Size unknown"),
    };

    public static string Label(Dimension dimension, string label) => dimension switch
    {
        Dimension.Sector or Dimension.Section => Industries.Name(label),
        Dimension.Size => Name(SizeClasses.Find(label) ?? SizeClass.Unknown),
        Dimension.Region when label == ReviewCell.None => T("No region"),
        Dimension.Group when label == ReviewCell.None => T("No group"),
        _ => label,
    };

    public static string Label(ReviewCell cell)
    {
        var labels = Dimensions.All.Where(dimension => cell.LabelOf(dimension) is not null).ToList();
        return labels.Count == 0 ? T("All") : string.Join(" · ", labels.Select(dimension => Label(dimension, cell.LabelOf(dimension)!)));
    }

    /// <summary>A grade, or one of the other states of the transition matrix.</summary>
    public static string State(string state) => state switch
    {
        Transitions.Unscored => Names.Of(state, "Unscored"),
        Transitions.OtherSize => T("Another size"),
        Transitions.Entered => Names.Of(state, "Entered"),
        Transitions.Left => Names.Of(state, "Left"),
        _ => Names.Grade(state),
    };

    public static string Figure(ReviewColumn column, double? value, string currency) => column.Kind switch
    {
        MeasureKind.Count => Show.Number(value, 0),
        MeasureKind.Money => Show.Money(value, currency),
        MeasureKind.Share => Show.Percent(value, value is > 0 and < 0.095 ? 1 : 0),
        _ => Show.Indicator(column.Ratio!.Unit, value),
    };

    /// <summary>How many filed, and then whichever of the other counts are not 0.</summary>
    public static string Coverage(ReviewRow row)
    {
        string? Counted(string column, Func<string, string> word) =>
            row.FigureOf(column) is > 0 and var count ? word(Show.Number(count, 0)).Replace(' ', '\u00A0') : null;

        string?[] parts =
        [
            Counted("enterprises", count => T("{0} filed", count)),
            Counted(ReviewColumn.NotFiled, count => T("{0} not filed", count)),
            Counted("dormant", count => T("{0} dormant", count)),
            Counted("flagged", count => T("{0} flagged", count)),
            Counted("unscored", count => T("{0} unscored", count)),
        ];
        return string.Join(", ", parts.OfType<string>());
    }
}
