using System.Text.Json.Serialization;
using Monitoring.Analysis;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Platform.Alerting.Alerts;

/// <summary>What an alert's condition measured in one quarter.</summary>
/// <param name="Value">As in the alert's evidence. Null if it is unbounded.</param>
/// <param name="Grade">The enterprise's grade, if the condition is on one method.</param>
public sealed record AlertReading(Quarter Period, double? Value, ValueState State, string? Grade)
{
    /// <summary>For a condition on the rating's level, grade or score: the enterprise's liabilities, in the evidence's currency.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Liabilities { get; init; }

    /// <summary>The value, which is infinite if it is unbounded.</summary>
    internal double Number => State switch
    {
        ValueState.UnboundedHigh => double.PositiveInfinity,
        ValueState.UnboundedLow => double.NegativeInfinity,
        _ => Value ?? Numbers.Unknown,
    };
}

/// <summary>One time that an open alert got much worse.</summary>
/// <param name="From">How it stood when it was raised, or when it last got much worse before this.</param>
public sealed record Worsening(AlertReading From, AlertReading To, DateTimeOffset At)
{
    [JsonIgnore]
    public bool DoubledLiabilities => HaveDoubled(From.Liabilities, To.Liabilities);

    internal static bool HaveDoubled(double? before, double? now) => before > 0 && now >= 2 * before;
}
