using Monitoring.Analysis;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Scoring.Risks;

/// <summary>An enterprise's rating and money at risk, at its latest statement. Amounts are in the tenant's currency.</summary>
internal sealed record EnterpriseRisk(EnterpriseView Enterprise, ScoreRow Row)
{
    public Quarter Period => Row.Period;

    public Mark Rating => Mark.Of(Row.RiskFigures.Verdict);

    public Trend? Trend => Row.RiskFigures.Trend;

    public double? ChanceOfFailure => Row.RiskFigures.ChanceOfFailure.FiniteOrNull();

    public double? Exposure => Row.RiskFigures[KeyAmount.Exposure].FiniteOrNull();

    public double? MoneyAtRisk => Row.RiskFigures[KeyAmount.MoneyAtRisk].FiniteOrNull();
}
