using System.Globalization;

namespace Monitoring.Host.Demo;

/// <summary>Who an invented enterprise is.</summary>
internal sealed record GeneratedEnterprise(
    string Code, string Name, Sector Sector, string? Group, DistressPath DistressPath, FinancialProfile FinancialProfile);

/// <summary>
/// Makes up a dataset's enterprises. Codes have letters, so none can be a real EDRPOU, and every name starts with "Demo".
/// </summary>
internal static class EnterpriseFactory
{
    /// <summary>This many members are enough for every cohort statistic.</summary>
    private const int FewestInSector = 12;

    private static readonly (Sector Sector, string Group, DistressPath DistressPath)[] Holding =
    [
        (Sector.Farming, "Agriculture", DistressPath.Steady),
        (Sector.Farming, "Agriculture", DistressPath.Steady),
        (Sector.Farming, "Agriculture", new(0.25, Onset: 9)),
        (Sector.Farming, "Agriculture", DistressPath.Steady),
        (Sector.Food, "Food", DistressPath.Steady),
        (Sector.Food, "Food", new(1.15, Onset: 14, Rescue: 6)),
        (Sector.Food, "Food", DistressPath.Steady),
        (Sector.Food, "Food", new(0.7, Onset: 4)),
        (Sector.Food, "Food", DistressPath.Steady),
        (Sector.Building, "Construction", new(1.6, Onset: 8)),
        (Sector.Building, "Construction", new(0.25, Onset: 5)),
        (Sector.Building, "Construction", new(0.2, Onset: 6)),
        (Sector.Haulage, "Logistics", DistressPath.Steady),
        (Sector.Haulage, "Logistics", new(1.2, Onset: 7)),
        (Sector.Haulage, "Logistics", DistressPath.Steady),
    ];

    private static readonly Sector[] HoldingSectors = [.. Holding.Select(subsidiary => subsidiary.Sector).Distinct()];

    private static readonly string[] Colours =
    [
        "Amber", "Azure", "Bronze", "Cobalt", "Copper", "Coral", "Crimson", "Ebony", "Emerald", "Golden", "Hazel", "Indigo", "Ivory",
        "Jade", "Lemon", "Lilac", "Maroon", "Minty", "Ochre", "Olive", "Pearl", "Plum", "Rosy", "Ruby", "Russet", "Saffron", "Scarlet",
        "Silver", "Teal", "Velvet", "Violet",
    ];

    private static readonly string[] Animals =
    [
        "Heron", "Badger", "Stork", "Otter", "Lynx", "Marten", "Bison", "Crane", "Beaver", "Owl", "Hedgehog", "Falcon", "Pike", "Hare",
        "Swift", "Elk", "Magpie", "Newt", "Fox", "Lark", "Carp", "Wren", "Boar", "Finch", "Mole", "Swan", "Ferret", "Quail", "Trout",
        "Raven", "Stoat", "Plover", "Marmot", "Pelican", "Dormouse", "Hoopoe", "Bustard",
    ];

    public static int Subsidiaries => Holding.Length;

    public static GeneratedEnterprise Make(Dataset dataset, int index, SeededRandom random)
    {
        if (dataset.Kind == DatasetKind.Holding)
        {
            var (sector, group, path) = Holding[index];
            // Subsidiaries stay near their sector's norm, so that their paths lead to the same grades with any seed.
            var typical = FinancialProfile.Draw(random, sector, 600_000, spread: 0.3);
            return new(Code("H", index, "00"), Name(index, sector), sector, group, path, typical);
        }

        var peer = dataset.Kind == DatasetKind.HoldingPeers;
        var drawn = peer ? HoldingSectors[index % HoldingSectors.Length] : Sector.All[SectorNumber(index, dataset.Sectors, random)];
        var code = peer ? Code("P", index, "000") : Code("", index, "000000");
        var name = Name(peer ? Subsidiaries + index : index, drawn);
        var drawnPath = DistressPath.Draw(random, drawn);
        var profile = FinancialProfile.Draw(random, drawn, peer ? 400_000 : 150_000, spread: 1);
        return new(code, name, drawn, null, drawnPath, profile);
    }

    /// <summary>Sectors are filled in turn until each has a cohort, and after that unevenly, as real ones are.</summary>
    private static int SectorNumber(int index, int sectors, SeededRandom random) =>
        index < FewestInSector * sectors ? index % sectors : Math.Min(random.Below(sectors), random.Below(sectors * 2));

    private static string Code(string letter, int index, string digits) =>
        $"GEN-{letter}{(index + 1).ToString(digits, CultureInfo.InvariantCulture)}";

    /// <summary>The lists' lengths have no common factor, so every pair comes up once before a number is needed.</summary>
    private static string Name(int index, Sector sector)
    {
        var name = $"Demo {Colours[index % Colours.Length]} {Animals[index % Animals.Length]} {sector.Trade}";
        var round = index / (Colours.Length * Animals.Length);
        return round == 0 ? name : string.Create(CultureInfo.InvariantCulture, $"{name} {round + 1}");
    }
}
