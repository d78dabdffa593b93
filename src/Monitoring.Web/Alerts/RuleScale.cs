namespace Monitoring.Web.Alerts;

/// <summary>The units in which a rule's form takes its bound and its margin.</summary>
public enum RuleScale
{
    /// <summary>Both are as the API takes them.</summary>
    Plain,

    /// <summary>The bound is in percent, and the margin in percentage points.</summary>
    Percent,

    /// <summary>Both are in the rating's points, out of 100.</summary>
    Points,

    /// <summary>The bound is in the tenant's currency, and the margin in percent of it.</summary>
    Money,
}
