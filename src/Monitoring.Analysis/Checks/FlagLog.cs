using System.Security.Cryptography;
using System.Text;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Checks;

/// <summary>What the checks find in one statement.</summary>
/// <param name="withReasons">False if only the kinds are wanted. Scoring asks for no more, since wording takes most of the time.</param>
/// <param name="unit">See <see cref="Filing.Unit"/>.</param>
internal sealed class FlagLog(bool withReasons, decimal unit = 1)
{
    private const int FingerprintBytes = 8;

    private List<Entry>? entries;

    public FlagSet Kinds { get; private set; }

    public IEnumerable<Finding> Findings => entries?.Select(FindingOf) ?? [];

    /// <returns>Whether the check should go on to give its reason to <see cref="Explain"/>.</returns>
    public bool Raise(FlagKind kind)
    {
        Kinds = Kinds.With(kind);
        return withReasons;
    }

    /// <param name="value">The item's amount.</param>
    /// <param name="against">The amount that it was compared with, which may come from another statement.</param>
    public void Explain(FlagKind kind, UserMessage reason, Item item, decimal? value, decimal? against = null)
    {
        entries ??= [];
        entries.Add(new(kind, reason, item, value, against));
    }

    /// <summary>An amount of money, with the digits that its sender wrote.</summary>
    public MessageArgument Money(decimal? amount) => Wording.Show(amount, unit);

    public IEnumerable<Flag> FlagsOf(Statement statement) =>
        from entry in entries ?? []
        group entry by entry.Kind into same
        select new Flag(same.Key, statement.Period, FingerprintOf(statement, same), [.. same.Select(entry => entry.Reason)]);

    private static Finding FindingOf(Entry entry) =>
        new(Severity.Flagged, entry.Kind.Id(), entry.Reason, entry.Item.Id, Wording.Plain(entry.Value));

    /// <summary>
    /// Events store it, so it rests on figures and never on wording. It leaves out the items that the first release lacked, since
    /// a filing that only adds those restates nothing.
    /// </summary>
    private static string FingerprintOf(Statement statement, IEnumerable<Entry> same)
    {
        var text = new StringBuilder();
        foreach (var column in statement.Comparatives.Prepend(new Comparative(statement.Period, statement.Amounts)))
        {
            foreach (var item in Item.All)
            {
                if (!item.IsAdded && column.Amounts[item] is { } amount)
                    text.AppendJoin(' ', column.Period, item.Id, Wording.Plain(amount), column.Amounts.MonthsOf(item)).Append(';');
            }
        }

        foreach (var entry in same)
            text.AppendJoin(' ', entry.Item.Id, Wording.Plain(entry.Value), Wording.Plain(entry.Against)).Append(';');
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text.ToString())), 0, FingerprintBytes);
    }

    private sealed record Entry(FlagKind Kind, UserMessage Reason, Item Item, decimal? Value, decimal? Against);
}
