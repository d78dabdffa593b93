using System.Text.Json.Serialization;

namespace Monitoring.Analysis.Checks;

/// <summary>What can look wrong in a statement that is in force. Each id is also the code of the problem that its sender is told.</summary>
public enum FlagKind
{
    [JsonStringEnumMemberName("negative-item")]
    NegativeItem,

    [JsonStringEnumMemberName("parts-above-total")]
    PartsAboveTotal,

    [JsonStringEnumMemberName("unit-slip")]
    UnitSlip,

    [JsonStringEnumMemberName("falling-total")]
    FallingTotal,

    [JsonStringEnumMemberName("negative-twelve-months")]
    NegativeTwelveMonths,

    [JsonStringEnumMemberName("income-mismatch")]
    IncomeMismatch,

    [JsonStringEnumMemberName("unexplained-equity")]
    UnexplainedEquity,

    [JsonStringEnumMemberName("comparatives-differ")]
    ComparativesDiffer,

    [JsonStringEnumMemberName("favourable-restatement")]
    FavourableRestatement,

    [JsonStringEnumMemberName("favourable-withdrawal")]
    FavourableWithdrawal,
}
