using System.Globalization;
using Monitoring.Analysis;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Methods;

namespace Monitoring.Host.Assess;

/// <summary>Values as the terminal's tables write them. Unknown is a dash.</summary>
internal static class TableText
{
    public static GridCell Cell(Verdict verdict) => new($"{Number(verdict.Score),6} {verdict.Grade?.Id}".TrimEnd(), verdict.Grade?.Level);

    /// <summary>A method whose lower values are better shows its value, and not its score.</summary>
    public static GridCell Cell(Verdict verdict, Method method) =>
        Cell(method.IsNegated ? verdict with { Score = -verdict.Score } : verdict);

    public static string Heading(Method method) => method.IsNegated ? $"{method.Id}.value" : method.Id;

    public static string Number(double value) => value switch
    {
        double.NaN => "-",
        double.PositiveInfinity => "inf",
        double.NegativeInfinity => "-inf",
        _ => (value.Rounded() + 0.0).ToString(Math.Abs(value) < 100 ? "0.000" : "#,0", CultureInfo.InvariantCulture),
    };

    public static string Chance(double chance) => chance.IsKnown() ? chance.ToString("0.0%", CultureInfo.InvariantCulture) : "-";

    public static string Money(double amount, string currency) => amount.IsKnown() ? Plain(AmountWording.Short(amount, currency)) : "-";

    /// <summary>With ordinary spaces, which is what someone who searches the output will type.</summary>
    public static string Plain(string text) => text.Replace('\u00A0', ' ');
}
