using Monitoring.Analysis.Statements;

namespace Monitoring.Import.Groups;

/// <summary>The words of a <see cref="WorksheetBook"/>. They are in English unless set.</summary>
public sealed record WorksheetCaptions
{
    /// <summary>The name of the first sheet.</summary>
    public string Worksheet { get; init; } = "Worksheet";

    /// <summary>The name of the second sheet, and of the first sheet's column.</summary>
    public string Eliminations { get; init; } = "Eliminations";

    public string Group { get; init; } = "Group";

    public string Unknown { get; init; } = "unknown";

    public string Currency { get; init; } = "Reports in";

    public string ClosingRate { get; init; } = "Closing rate";

    public string AverageRate { get; init; } = "Average rate";

    public string EffectiveStake { get; init; } = "Effective stake";

    public string MinorityEquity { get; init; } = "Minorities' equity";

    public string MinorityProfit { get; init; } = "Minorities' profit";

    public Func<Item, string> ItemName { get; init; } = item => item.Name;
}
