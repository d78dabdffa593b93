namespace Monitoring.Analysis.Statements;

/// <summary>What an enterprise reported for one quarter.</summary>
public sealed record Statement(Quarter Period, Amounts Amounts)
{
    /// <summary>An ISO 4217 code. A filing may leave it out; a statement in force always has one.</summary>
    public string? Currency { get; init; }

    public string? Name { get; init; }

    public string? Sector { get; init; }

    public string? Region { get; init; }

    /// <summary>The filing's prior-period columns, one for each earlier quarter, oldest first.</summary>
    public IReadOnlyList<Comparative> Comparatives { get; init; } = [];

    public bool HasSameFigures(Statement other) => Amounts.Equals(other.Amounts) && Comparatives.SequenceEqual(other.Comparatives);

    public bool HasSameLabels(Statement other) => Name == other.Name && Sector == other.Sector && Region == other.Region;

    /// <summary>Whether it has the figures of the other, and besides them only items that the first release could not read.</summary>
    internal bool OnlyAddsNewItemsTo(Statement other) =>
        Without(item => item.IsAdded && !other.Amounts.Has(item)).HasSameFigures(other);

    /// <summary>Whether the other has the same figures, except that it lacks the sums of statutory lines.</summary>
    internal bool IsRepeatedWithoutLineSumsBy(Statement other) =>
        other.Amounts.Count < Amounts.Count && Without(item => item.IsLineSum).HasSameFigures(other);

    /// <summary>The statement and its comparatives without the chosen items.</summary>
    private Statement Without(Func<Item, bool> chosen) => this with
    {
        Amounts = Amounts.Replacing(chosen, Amounts.Empty),
        Comparatives =
        [
            .. Comparatives
                .Select(column => column with { Amounts = column.Amounts.Replacing(chosen, Amounts.Empty) })
                .Where(column => column.Amounts.Count > 0),
        ],
    };
}

/// <summary>Figures for an earlier quarter. They feed growth and twelve-month figures where that quarter has no statement.</summary>
public sealed record Comparative(Quarter Period, Amounts Amounts);
