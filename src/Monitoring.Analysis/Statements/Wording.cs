using System.Globalization;
using Monitoring.Analysis.Messages;

namespace Monitoring.Analysis.Statements;

internal static class Wording
{
    /// <summary>The name for the accountant, the id for the programmer.</summary>
    public static MessageArgument Caption(Item item) => MessageArgument.Name(item.Id, $"'{item.Name}' ({item.Id})");

    public static MessageArgument Show(decimal? amount) => MessageArgument.From(amount, "#,0.####");

    public static string? Plain(decimal? amount) => amount?.ToString("0.############################", CultureInfo.InvariantCulture);
}
