using Monitoring.Analysis.Scenarios;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Scoring.Scenarios;

/// <summary>An event of the tenant's stream of scenarios. Scores depend on none of them.</summary>
public abstract record ScenarioEvent(string Id) : Recorded;

/// <param name="Scenario">The whole scenario, as <see cref="ScenarioJson"/> writes it.</param>
public sealed record ScenarioSaved(string Id, string Scenario) : ScenarioEvent(Id);

public sealed record ScenarioRemoved(string Id) : ScenarioEvent(Id);
