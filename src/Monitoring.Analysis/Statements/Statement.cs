namespace Monitoring.Analysis.Statements;

/// <summary>What an enterprise reported for one quarter.</summary>
public sealed record Statement(Quarter Period, Amounts Amounts)
{
    /// <summary>An ISO 4217 code. A filing may leave it out; a statement in force always has one.</summary>
    public string? Currency { get; init; }

    public string? Name { get; init; }

    public string? Sector { get; init; }

    /// <summary>The filing's prior-period columns, one for each earlier quarter, oldest first.</summary>
    public IReadOnlyList<Comparative> Comparatives { get; init; } = [];

    public bool HasSameFigures(Statement other) => Amounts.Equals(other.Amounts) && Comparatives.SequenceEqual(other.Comparatives);
}

/// <summary>Figures for an earlier quarter. They feed growth and twelve-month figures where that quarter has no statement.</summary>
public sealed record Comparative(Quarter Period, Amounts Amounts);
