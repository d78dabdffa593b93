namespace Monitoring.Web.Text;

/// <summary>Between the fractions that commands take and the percentages that people type.</summary>
public static class Percents
{
    /// <summary>The fraction that a typed percentage stands for, with or without its sign. Null if it is not a number.</summary>
    public static decimal? Read(string? text) => Show.Read(text?.Trim().TrimEnd('%')) / 100;

    /// <summary>As <see cref="Read"/> takes it back.</summary>
    public static string Typed(double? fraction) => Show.Typed(fraction * 100);
}
