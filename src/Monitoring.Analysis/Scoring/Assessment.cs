using System.Text.Json.Serialization;
using Monitoring.Analysis.Benchmarks;
using Monitoring.Analysis.Checks;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Official;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Ratios;

namespace Monitoring.Analysis.Scoring;

/// <summary>Everything known of one enterprise in one quarter, with the reason for whatever is not.</summary>
/// <param name="Peers">Members of the cohort, this enterprise included.</param>
/// <param name="Figures">Items as used: closing balances and twelve-month flows, then the figures derived from them.</param>
/// <param name="Annualised">The flows that were scaled up from a shorter span.</param>
/// <param name="Growth">Against the same quarter a year before: 1 is no change.</param>
public sealed record Assessment(
    string Enterprise,
    Quarter Period,
    string? Currency,
    string Cohort,
    int Peers,
    IReadOnlyDictionary<string, decimal?> Figures,
    IReadOnlyList<string> Annualised,
    IReadOnlyDictionary<string, double?> Growth,
    IReadOnlyDictionary<string, RatioResult> Ratios,
    IReadOnlyDictionary<string, MethodResult> Methods)
{
    /// <summary>The rating's verdict, its reasons, and the money at risk. The engine always sets it.</summary>
    public Risk? Risk { get; init; }

    /// <summary>Set if the cohort has too few members, and a benchmark stands in for it.</summary>
    public BenchmarkUse? Benchmark { get; init; }

    /// <summary>Set if it is compared only with the members of its cohort that are of its own size.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public SizePeers? SizePeers { get; init; }

    /// <summary>What makes the return on equity, and what moved it. The engine always sets it.</summary>
    public DupontSplit? Dupont { get; init; }

    /// <summary>The open flags of the statements that these scores rest on, the latest period first.</summary>
    public IReadOnlyList<Flag> Flags { get; init; } = [];

    /// <summary>Only for a group: for each unknown item's id, the codes of the members that lack it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, IReadOnlyList<string>>? Lacking { get; init; }

    /// <summary>The version of the tenant's policy that gave these scores. Null where there is no tenant.</summary>
    public int? PolicyVersion { get; init; }

    /// <summary>For those who may not read peers: every basis keeps only the values that its method declared safe.</summary>
    public Assessment WithoutPeerValues() => this with
    {
        Methods = Methods.ToDictionary(method => method.Key, method => method.Value.WithoutPeerValues()),
    };

    /// <summary>
    /// For their what-if questions: <see cref="WithoutPeerValues"/>, and also without the methods whose scores would give peers'
    /// values away to someone who tries one figure after another.
    /// </summary>
    public Assessment WithoutPeerMethods() => this with
    {
        Methods = WithoutPeerValues().Methods.Where(method => method.Value.IsSafeInWhatIf).ToDictionary(),
    };
}

public enum ValueState
{
    Known,
    Unknown,
    UnboundedHigh,
    UnboundedLow,
}

public static class ValueStates
{
    public static ValueState Of(double value) => value switch
    {
        double.NaN => ValueState.Unknown,
        double.PositiveInfinity => ValueState.UnboundedHigh,
        double.NegativeInfinity => ValueState.UnboundedLow,
        _ => ValueState.Known,
    };
}

/// <summary>A result that says why it is not a number.</summary>
public abstract record Reasoned
{
    [JsonIgnore]
    public Reason? Why { get; init; }

    public string? Reason => Why?.Text;

    public string? ReasonCode => Why?.Code;
}

/// <param name="Value">Null unless the state is known.</param>
public sealed record RatioResult(double? Value, ValueState State) : Reasoned;

/// <param name="Coverage">Parts used, over parts defined.</param>
/// <param name="Basis">What the grade rests on besides the score, such as a threshold.</param>
public sealed record MethodResult(
    double? Score,
    string? Grade,
    Level? Level,
    double Coverage,
    IReadOnlyList<string> Notes,
    IReadOnlyList<Advice> Advice,
    IReadOnlyDictionary<string, double?> Basis,
    IReadOnlyList<PartGroup> Groups,
    IReadOnlyList<Part> Parts) : Reasoned
{
    /// <inheritdoc cref="Method.IsCustom"/>
    [JsonIgnore]
    public bool IsCustom { get; init; }

    /// <inheritdoc cref="Method.IsAdded"/>
    [JsonIgnore]
    public bool IsAdded { get; init; }

    /// <inheritdoc cref="Method.IsSafeInWhatIf"/>
    internal bool IsSafeInWhatIf { get; init; }

    /// <inheritdoc cref="Part.SafeBasis"/>
    internal IReadOnlyList<string> SafeBasis { get; init; } = [];

    internal MethodResult WithoutPeerValues() => this with
    {
        Basis = Basis.IntersectBy(SafeBasis, entry => entry.Key).ToDictionary(),
        Parts = [.. Parts.Select(part => part.WithoutPeerValues())],
    };
}

/// <summary>One indicator of a method.</summary>
/// <param name="Points">What the method made of the value; null if the part is left out.</param>
/// <param name="Basis">What the value was measured against.</param>
public sealed record Part(
    string Id, string Name, string? Group, double? Value, ValueState State, double? Points,
    IReadOnlyDictionary<string, double> Basis) : Reasoned
{
    /// <summary>Its share of the score, for methods that are means.</summary>
    public double? Weight { get; init; }

    /// <summary>For a part that is a test in law: whether it is met, and what follows from that.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public LegalTest? Test { get; init; }

    /// <summary>For a part that an act defines by the lines of the statutory forms: its formula in them.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Lines { get; init; }

    /// <summary>What <see cref="Value"/> measures.</summary>
    [JsonIgnore]
    public Unit Unit { get; init; }

    /// <summary>The names in <see cref="Basis"/> that those who may not read peers may see.</summary>
    internal IReadOnlyList<string> SafeBasis { get; init; } = [];

    internal bool HasPeerValues => Basis.Keys.Except(SafeBasis).Any();

    internal Part WithoutPeerValues() => this with { Basis = Basis.IntersectBy(SafeBasis, entry => entry.Key).ToDictionary() };
}

/// <param name="Place">For the life cycle: top, middle or bottom of the cohort.</param>
public sealed record PartGroup(string Id, double? Index, string? Place = null);

/// <param name="Subjects">The ids that the text names, in its order.</param>
public sealed record Advice(string Code, string Text, params IReadOnlyList<string> Subjects)
{
    /// <summary><see cref="Text"/> as a code and arguments, for advice that has figures in it.</summary>
    [JsonIgnore]
    public UserMessage? UserMessage { get; init; }
}
