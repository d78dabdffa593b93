using Monitoring.Analysis;

namespace Monitoring.Host.Demo;

public enum DatasetKind
{
    Regulator,
    Holding,
    HoldingPeers,
}

/// <summary>A set of invented enterprises, each with a statement for every one of <paramref name="Quarters"/> quarters.</summary>
public sealed record Dataset(DatasetKind Kind, Quarter Last, int Enterprises, int Quarters, int Seed)
{
    public const int MaxQuarters = 100;

    public static int MaxSectors => Sector.All.Count;

    /// <summary>How many sectors a regulator's enterprises are spread over, up to <see cref="MaxSectors"/>.</summary>
    public int Sectors { get; init; } = 12;

    public Quarter First => Last - (Quarters - 1);

    /// <summary>Fifteen subsidiaries in four sectors. Two end in crisis, one is sliding towards it, and one has come through it.</summary>
    public static Dataset Holding(Quarter last, int seed = 1) => new(DatasetKind.Holding, last, EnterpriseFactory.Subsidiaries, 16, seed);

    /// <summary>Thirty other enterprises in each of the holding's sectors.</summary>
    public static Dataset HoldingPeers(Quarter last, int seed = 1) => new(DatasetKind.HoldingPeers, last, 120, 16, seed);

    public static Dataset Regulator(Quarter last, int enterprises = 1000, int quarters = 16, int seed = 1) =>
        new(DatasetKind.Regulator, last, enterprises, quarters, seed);

    /// <summary>Why it cannot be generated; null if it can.</summary>
    public string? Fault() => this switch
    {
        { Enterprises: < 1 } => "There must be at least one enterprise.",
        { Kind: DatasetKind.Holding } when Enterprises > EnterpriseFactory.Subsidiaries =>
            $"The holding has only {EnterpriseFactory.Subsidiaries} subsidiaries.",
        { Quarters: < 1 or > MaxQuarters } => $"The number of quarters must be from 1 to {MaxQuarters}.",
        { First.Year: < Quarter.MinYear } => $"The first quarter would be before {Quarter.MinYear}.",
        _ when Sectors < 1 || Sectors > MaxSectors => $"The number of sectors must be from 1 to {MaxSectors}.",
        _ => null,
    };
}
