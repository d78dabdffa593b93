using System.Text.Json.Serialization;
using Monitoring.Analysis;
using Monitoring.Analysis.Checks;
using Monitoring.Analysis.Covenants;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Alerts;

namespace Monitoring.Platform.Alerting.Covenants;

/// <summary>A covenant's test in one quarter, as the API and the pages show it.</summary>
/// <param name="Value">The measure, in the covenant's currency if it is money. Null if it is unknown or unbounded.</param>
/// <param name="ValueState">Which of those it is.</param>
/// <param name="Headroom">The share by which what supports the measure may fall. Null where no share says that.</param>
/// <param name="Distance">How far the value is inside the bound, in the measure's unit. It is below 0 in a breach.</param>
/// <param name="Annualised">Whether the value rests on less than twelve months of flows, scaled up.</param>
public sealed record CovenantResult(
    Quarter Period, CovenantState State, double? Value, ValueState ValueState, double? Headroom, double? Distance,
    MoneyHeadroom? MoneyHeadroom, bool Annualised)
{
    /// <summary>Why there is no value.</summary>
    public string? Reason => MissingItems.Count > 0 && MissingMembers.Count > 0
        ? $"{Why!.Text} Lacking in: {string.Join(", ", MissingMembers)}."
        : Why?.Text;

    /// <summary><see cref="Reason"/> as a code, for pages. It leaves out the members that lack an item.</summary>
    [JsonIgnore]
    public Reason? Why { get; init; }

    /// <summary>The ids of the unknown items that make it untestable.</summary>
    public IReadOnlyList<string> MissingItems { get; init; } = [];

    /// <summary>For a group: the codes of the members that lack those items, or have no statement.</summary>
    public IReadOnlyList<string> MissingMembers { get; init; } = [];

    /// <summary>The kinds of the open flags on the statements that it rests on. Empty if it is untestable.</summary>
    public IReadOnlyList<FlagKind> Flags { get; init; } = [];

    /// <summary>For a group: the codes of the members that have those flags.</summary>
    public IReadOnlyList<string> FlaggedMembers { get; init; } = [];

    /// <summary>The waiver that covers the quarter, whether or not there is a breach.</summary>
    public Waiver? Waiver { get; init; }

    /// <summary>The value, which is infinite if it is unbounded.</summary>
    internal double Number => new AlertReading(Period, Value, ValueState, Grade: null).Number;

    internal static CovenantResult Of(CovenantTest test) => new(
        test.Period, test.State, test.Value, test.ValueState, test.Headroom, test.Distance, test.MoneyHeadroom, test.Annualised)
    {
        Why = test.Reason,
        MissingItems = test.Reason is { Code: "not-given" } missing ? missing.Subjects : [],
    };
}
