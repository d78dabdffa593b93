using Monitoring.Analysis;

namespace Monitoring.Web.Charts;

/// <summary>A point of a series. Radzen finds its properties by name.</summary>
public sealed record Dot(double X, double Y, double Low = 0, double High = 0);

public sealed record Bar(string Name, double Y);

public sealed record Axis(double Min, double Max, double Step)
{
    /// <summary>Round numbers that take in all the values.</summary>
    public static Axis Around(IReadOnlyCollection<double> values)
    {
        var low = values.Count == 0 ? 0 : values.Min();
        var high = values.Count == 0 ? 1 : values.Max();
        if (high - low < 1e-6)
        {
            low -= 0.5;
            high += 0.5;
        }

        var unit = Math.Pow(10, Math.Floor(Math.Log10((high - low) / 5)));
        var step = unit * (((high - low) / 5 / unit) switch { <= 1.0001 => 1, <= 2.0001 => 2, <= 5.0001 => 5, _ => 10 });
        return new(Math.Floor((low / step) + 1e-9) * step, Math.Ceiling((high / step) - 1e-9) * step, step);
    }

    /// <summary>Quarters by their index, labelled in whole years unless they are few.</summary>
    public static Axis Over(IReadOnlyList<Quarter> periods)
    {
        var span = Math.Max(1, periods[^1] - periods[0]);
        var step = span <= 4 && periods.Any(period => period.Number != periods[0].Number) ? 1 : 4 * (int)Math.Ceiling(span / 16.0);
        return new(periods[^1].Index - span, periods[^1].Index, step);
    }

    public static string PeriodLabel(object index) => Text.Show.Period(PeriodAt(index));

    /// <summary>Short enough for five to fit across a phone.</summary>
    public static string TickLabel(object index) => T("Q{0} ’{1:00}", PeriodAt(index).Number, PeriodAt(index).Year % 100);

    public static string NumberLabel(object value) => Text.Show.Brief((double)value);

    private static Quarter PeriodAt(object index) => new((int)Math.Round((double)index));
}
