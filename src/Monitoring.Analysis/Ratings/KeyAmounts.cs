namespace Monitoring.Analysis.Ratings;

/// <summary>The ids and names of the key amounts.</summary>
public static class KeyAmounts
{
    private static readonly string[] Ids = ["revenue", "net_profit", "equity", "debt", "liabilities", "exposure", "money_at_risk"];
    private static readonly string[] Names = ["Revenue", "Net profit", "Equity", "Debt", "Liabilities", "Exposure", "Money at risk"];

    public static IReadOnlyList<KeyAmount> All { get; } = Enum.GetValues<KeyAmount>();

    public static string Id(this KeyAmount amount) => Ids[(int)amount];

    public static string Name(this KeyAmount amount) => Names[(int)amount];

    public static KeyAmount? Find(string? id) => Array.IndexOf(Ids, id) is >= 0 and var index ? (KeyAmount)index : null;
}
