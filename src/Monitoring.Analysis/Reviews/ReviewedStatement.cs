using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.Reviews;

/// <summary>One statement as a review counts it. Amounts are in the tenant's currency, and NaN where unknown.</summary>
public sealed class ReviewedStatement
{
    private readonly RiskFigures figures;

    /// <param name="method">Its place among the methods of the row's cohort.</param>
    internal ReviewedStatement(ScoreRow row, int method, EnterpriseSize size)
    {
        Row = row;
        figures = row.RiskFigures;
        Verdict = row[method];
        Size = size;
    }

    public ScoreRow Row { get; }

    public Verdict Verdict { get; }

    public EnterpriseSize Size { get; }

    public bool IsScored => Verdict.Score.IsKnown();

    public bool IsAtCrisis => Verdict.Grade?.Level == Level.Crisis;

    public bool IsDormant => figures.IsDormant;

    public bool HasNegativeEquity => figures.AsReported(KeyAmount.Equity) < 0;

    public bool IsFlagged => !figures.Flags.IsEmpty;

    public bool LacksRate => !(figures.ClosingRate + figures.AverageRate).IsKnown();

    public double TotalAssets => figures.TotalAssetsAsReported * figures.ClosingRate;

    public double Equity => figures[KeyAmount.Equity];

    public double Liabilities => figures[KeyAmount.Liabilities];

    public double Revenue => figures[KeyAmount.Revenue];

    public double NetProfit => figures[KeyAmount.NetProfit];
}
