using Monitoring.Analysis;
using Monitoring.Analysis.Covenants;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Platform.Alerting.Alerts;

/// <summary>A covenant that would be breached at the end of a scenario's year.</summary>
/// <param name="Value">What it would then measure. Null if that is unbounded.</param>
public sealed record BreachEvidence(Guid Id, string Name, string? Lender, CovenantTerms Terms, double? Value, ValueState State)
{
    internal static BreachEvidence Of(CovenantAhead ahead)
    {
        var (covenant, test) = ahead;
        return new(Guid.Parse(covenant.Id), covenant.Name, covenant.Lender, covenant.Terms, test.Value, test.ValueState);
    }
}

/// <summary>What a scenario gave when an alert on it was raised. It has no terms, since a submitter may not see those.</summary>
/// <param name="Scenario">Its id.</param>
/// <param name="Horizon">The quarter in which the year ends.</param>
/// <param name="FundingGap">In the evidence's currency. Null for want of an exchange rate.</param>
/// <param name="Breaches">Empty unless the condition is breach_ahead.</param>
public sealed record AheadEvidence(
    string Scenario, string ScenarioName, bool ReadyMade, Quarter Horizon, double? FundingGap, IReadOnlyList<BreachEvidence> Breaches);
