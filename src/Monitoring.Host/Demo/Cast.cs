using System.Globalization;

namespace Monitoring.Host.Demo;

/// <summary>Who an invented enterprise is.</summary>
internal sealed record Company(string Code, string Name, Sector Sector, string? Group, Story Story, Traits Traits);

/// <summary>
/// Makes up a scenario's enterprises. Codes have letters, so none can be a real EDRPOU, and every name starts with "Demo".
/// </summary>
internal static class Cast
{
    /// <summary>Enough for every cohort statistic.</summary>
    private const int FewestInSector = 12;

    private static readonly (Sector Sector, string Group, Story Story)[] Holding =
    [
        (Sector.Farming, "Agriculture", Story.Steady),
        (Sector.Farming, "Agriculture", Story.Steady),
        (Sector.Farming, "Agriculture", new(0.25, Onset: 9)),
        (Sector.Farming, "Agriculture", Story.Steady),
        (Sector.Food, "Food", Story.Steady),
        (Sector.Food, "Food", new(1.15, Onset: 14, Rescue: 6)),
        (Sector.Food, "Food", Story.Steady),
        (Sector.Food, "Food", new(0.7, Onset: 4)),
        (Sector.Food, "Food", Story.Steady),
        (Sector.Building, "Construction", new(1.6, Onset: 8)),
        (Sector.Building, "Construction", new(0.25, Onset: 5)),
        (Sector.Building, "Construction", new(0.2, Onset: 6)),
        (Sector.Haulage, "Logistics", Story.Steady),
        (Sector.Haulage, "Logistics", new(1.2, Onset: 7)),
        (Sector.Haulage, "Logistics", Story.Steady),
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

    public static Company Make(Scenario scenario, int index, Dice dice)
    {
        if (scenario.Kind == ScenarioKind.Holding)
        {
            var (sector, group, story) = Holding[index];
            // Nearer their sector's norm than others are, so that the stories hold for any seed.
            return new(Code("H", index, "00"), Name(index, sector), sector, group, story, Traits.Draw(dice, sector, 600_000, spread: 0.3));
        }

        var peer = scenario.Kind == ScenarioKind.HoldingPeers;
        var drawn = peer ? HoldingSectors[index % HoldingSectors.Length] : Sector.All[SectorNumber(index, scenario.Sectors, dice)];
        var (code, name) = peer
            ? (Code("P", index, "000"), Name(Subsidiaries + index, drawn))
            : (Code("", index, "000000"), Name(index, drawn));
        return new(code, name, drawn, null, Story.Draw(dice, drawn), Traits.Draw(dice, drawn, peer ? 400_000 : 150_000, spread: 1));
    }

    /// <summary>In turn until each sector has a cohort, then unevenly, as in life.</summary>
    private static int SectorNumber(int index, int sectors, Dice dice) =>
        index < FewestInSector * sectors ? index % sectors : Math.Min(dice.Below(sectors), dice.Below(sectors * 2));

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
