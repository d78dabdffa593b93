using System.Globalization;

namespace Monitoring.Host.Demo;

/// <summary>What is typical of a KVED sector. The figures are invented to look right, not measured.</summary>
/// <param name="Trade">The last word of its companies' names.</param>
/// <param name="CapitalIntensity">Net fixed assets over a year's revenue.</param>
/// <param name="RevenuePerHead">In thousands a year.</param>
/// <param name="Seasons">Each quarter's sales against an average quarter's.</param>
internal sealed record Sector(
    string Code, string Trade, double GrossMargin, double OperatingMargin, double CapitalIntensity,
    int InventoryDays, int ReceivableDays, int RevenuePerHead, double[] Seasons)
{
    public static readonly Sector Food = new("10.71", "Bakeries", 0.24, 0.07, 0.30, 35, 35, 1900, [0.92, 0.98, 1.00, 1.10]);
    public static readonly Sector Building = new("41.20", "Builders", 0.16, 0.06, 0.18, 70, 75, 2400, [0.65, 1.00, 1.20, 1.15]);
    public static readonly Sector Farming = new("01.11", "Farms", 0.30, 0.16, 0.75, 150, 45, 3200, [0.60, 0.55, 1.35, 1.50]);
    public static readonly Sector Haulage = new("49.41", "Haulage", 0.19, 0.08, 0.55, 12, 45, 1700, [0.90, 0.98, 1.06, 1.06]);

    private static readonly Sector[] Described =
    [
        Food, Building, Farming, Haulage,
        new("46.90", "Wholesale", 0.13, 0.04, 0.06, 45, 50, 9500, [0.88, 0.97, 1.03, 1.12]),
        new("47.11", "Stores", 0.25, 0.04, 0.14, 38, 6, 2300, [0.92, 0.96, 0.98, 1.14]),
        new("28.30", "Machinery", 0.23, 0.08, 0.42, 115, 60, 1500, [0.85, 1.10, 1.05, 1.00]),
        new("35.11", "Power", 0.24, 0.14, 1.40, 22, 70, 4200, [1.25, 0.85, 0.78, 1.12]),
        new("62.01", "Software", 0.40, 0.16, 0.08, 2, 50, 2600, [0.95, 0.98, 0.99, 1.08]),
        new("24.10", "Steel", 0.14, 0.07, 0.60, 65, 55, 4800, [0.94, 1.04, 1.04, 0.98]),
        new("68.20", "Estates", 0.48, 0.30, 2.60, 5, 40, 2100, [0.98, 0.99, 1.00, 1.03]),
        new("21.20", "Pharma", 0.46, 0.17, 0.50, 130, 85, 3100, [1.10, 0.88, 0.87, 1.15]),
        new("55.10", "Hotels", 0.42, 0.14, 1.60, 10, 12, 800, [0.65, 1.05, 1.45, 0.85]),
        new("08.12", "Quarries", 0.31, 0.14, 0.80, 55, 45, 2000, [0.62, 1.10, 1.28, 1.00]),
        new("86.10", "Clinics", 0.32, 0.10, 0.65, 20, 18, 750, [1.04, 0.98, 0.90, 1.08]),
    ];

    private static readonly int[] NotDivisions = [4, 34, 40, 44, 48, 54, 57, 67, 76, 83, 89];

    /// <summary>
    /// Those described above, then the other divisions of business, each modelled on the described one nearest in number.
    /// </summary>
    public static IReadOnlyList<Sector> All { get; } =
    [
        .. Described,
        .. Enumerable.Range(1, 96).Except(NotDivisions).Except(Described.Select(sector => sector.Division)).Select(Like),
    ];

    /// <summary>The one sector that the last quarters go badly for.</summary>
    public bool IsInDownturn => Code == Building.Code;

    private int Division => int.Parse(Code.AsSpan(0, 2), CultureInfo.InvariantCulture);

    private static Sector Like(int division) => Described.MinBy(sector => Math.Abs(sector.Division - division))! with
    {
        Code = division.ToString("00", CultureInfo.InvariantCulture),
        Trade = "Company",
    };
}
