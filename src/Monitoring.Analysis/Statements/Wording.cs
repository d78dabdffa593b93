using System.Globalization;
using Monitoring.Analysis.Messages;

namespace Monitoring.Analysis.Statements;

internal static class Wording
{
    /// <summary>Made once, since a large file may be flagged in each of a million rows.</summary>
    private static readonly MessageArgument[] Captions =
        [.. Item.All.ToArray().Select(item => MessageArgument.Name(item.Id, $"'{item.Name}' ({item.Id})"))];

    /// <summary>The name for the accountant, the id for the programmer.</summary>
    public static MessageArgument Caption(Item item) => Captions[item.Index];

    public static MessageArgument Show(decimal? amount) => MessageArgument.From(amount, "#,0.####");

    /// <summary>With the digits that its sender wrote, so that it can be found in the file.</summary>
    public static MessageArgument Show(decimal? amount, decimal unit) => unit switch
    {
        1_000 => MessageArgument.From(UserMessage.Of("amount-in-thousands", $"{Show(amount / unit)} thousand")),
        1_000_000 => MessageArgument.From(UserMessage.Of("amount-in-millions", $"{Show(amount / unit)} million")),
        _ => Show(amount),
    };

    public static string? Plain(decimal? amount) => amount?.ToString("0.############################", CultureInfo.InvariantCulture);
}
