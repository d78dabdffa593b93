using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;

namespace Monitoring.Import.Xbrl.Facts;

/// <summary>One tagged number.</summary>
/// <param name="Concept">Its local name, followed by any members of dimensions, each after an <c>@</c>.</param>
/// <param name="Value">0 if the fact has a <see cref="Fault"/>.</param>
internal sealed record Fact(string Concept, decimal Value)
{
    /// <summary>Leaves room to add facts up without passing the limit of an amount.</summary>
    public const decimal Limit = AmountsBuilder.Limit / 100;

    /// <summary>The decimal places to which it is exact: -3 for thousands. Null if it is exact, or does not say.</summary>
    public int? Decimals { get; init; }

    /// <summary>Why its value is not known. That matters only if an item needs the fact.</summary>
    public FactFault? Fault { get; init; }

    /// <summary>What an error of 1 in the last exact place amounts to.</summary>
    private decimal Step => Decimals is { } places ? (decimal)Math.Pow(10, -Math.Clamp(places, -18, 18)) : 0;

    /// <summary>The one fact that stands for this and a repeat of it. A report may repeat 1,234,567 in its prose as 1.2 million.</summary>
    public Fact JoinedWith(Fact repeat)
    {
        if (Fault is not null || repeat.Fault is not null)
            return Fault is null ? repeat : this;

        var gap = Math.Abs(Value - repeat.Value);
        var step = Math.Max(Step, repeat.Step);

        // A note that was rounded on its own may differ from the statement in the last digit.
        var differsInLastDigit = gap <= step && gap * 1_000 <= Math.Abs(Value);
        if (gap <= step / 2 || differsInLastDigit)
            return repeat.Step < Step ? repeat : this;

        var message = UserMessage.Of(
            "fact-conflicts", $"It is tagged twice for the same period, as {Value:#,0.##} and as {repeat.Value:#,0.##}.");
        return new(Concept, 0) { Fault = new(FactFault.Conflict, message) };
    }
}

/// <param name="Code">The code of the problem.</param>
/// <param name="Text">The value as written.</param>
internal sealed record FactFault(string Code, UserMessage Message, string? Text = null)
{
    public const string Conflict = "conflicting-facts";

    public static FactFault NotANumber(DateOnly end, string? text = null) => new(
        "not-a-number",
        UserMessage.Of("fact-not-a-number", $"The value for {end:O} is not a number, or is too large to be real."),
        Excerpt.Of(text));
}
