namespace Monitoring.Analysis.Statements;

/// <summary>A statement on its way in, before <see cref="Admission"/> has compared it with what is stored.</summary>
public sealed record Filing(string Enterprise, Statement Statement)
{
    public string? Group { get; init; }

    public IReadOnlyList<string>? Tags { get; init; }

    /// <summary>What an amount of 1 stood for as it was written. The statement is already multiplied; only messages use this.</summary>
    public decimal Unit { get; init; } = 1;

    /// <summary>
    /// The items that the filing speaks for, if it is only some of a period's forms: it replaces those and keeps the rest.
    /// Null for a whole statement.
    /// </summary>
    public IReadOnlySet<Item>? Covers { get; init; }
}
