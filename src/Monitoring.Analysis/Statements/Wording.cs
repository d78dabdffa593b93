using System.Globalization;

namespace Monitoring.Analysis.Statements;

internal static class Wording
{
    /// <summary>The name for the accountant, the id for the programmer.</summary>
    public static string Caption(Item item) => $"'{item.Name}' ({item.Id})";

    public static string? Show(decimal? amount) => amount?.ToString("#,0.####", CultureInfo.InvariantCulture);

    public static string? Plain(decimal? amount) => amount?.ToString("0.############################", CultureInfo.InvariantCulture);
}
