namespace Monitoring.Analysis.Scenarios;

/// <summary>
/// The scenarios that every tenant has. They are round figures to start from, and no forecast. Rules refer to them by id, so their
/// terms must not change.
/// </summary>
public static class ReadyScenarios
{
    public const string BaselineId = "baseline";

    public static IReadOnlyList<(string Id, Scenario Scenario)> All { get; } =
    [
        (BaselineId, new() { Name = "Baseline" }),
        ("recession", new() { Name = "Recession", Volume = -0.15, Prices = -0.02, ReceivableDays = 15 }),
        (
            "devaluation",
            new() { Name = "Devaluation", Devaluation = 0.3, ForeignDebtShare = 0.3, Volume = -0.05, Prices = 0.08, Costs = 0.12 }),
        ("rate-rise", new() { Name = "Rise in rates", Interest = 0.05 }),
        ("energy-shock", EnergyShock),
        ("late-payers", new() { Name = "Late payers", ReceivableDays = 45 }),
    ];

    /// <summary>Mining, manufacturing and transport buy more energy than others do, and energy's sellers pass the rise on.</summary>
    private static Scenario EnergyShock => new()
    {
        Name = "Energy price shock",
        Prices = 0.02,
        Costs = 0.05,
        Sectors = new Dictionary<string, ScenarioTerms>
        {
            ["B"] = new() { Prices = 0.04, Costs = 0.1 },
            ["C"] = new() { Prices = 0.04, Costs = 0.1 },
            ["D"] = new() { Prices = 0.25, Costs = 0.3 },
            ["H"] = new() { Prices = 0.04, Costs = 0.1 },
        },
    };

    public static Scenario? Find(string id) => All.FirstOrDefault(ready => ready.Id == id).Scenario;
}
