using Monitoring.Analysis;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Indexes;

namespace Monitoring.Platform.Reports.Overviews;

/// <summary>An enterprise at the statement that the portfolio shows, and at the one before.</summary>
/// <param name="RowIndex">Which of the enterprise's rows is shown.</param>
/// <param name="Method">The index, among the engine's methods, of the one that is shown.</param>
/// <param name="Newest">The latest quarter for which any enterprise of the tenant has filed, up to the one asked for.</param>
internal sealed record PortfolioEntry(ScoredEnterprise Scored, int RowIndex, int Method, Quarter Newest)
{
    /// <summary>It goes by the other statements and not the clock, so that a tenant of past years is not all silent.</summary>
    public bool IsSilent => Row.Period < Newest.YearBefore;

    public EnterpriseView Enterprise => Scored.Enterprise;

    public ScoreRow Row => Scored.Rows[RowIndex];

    /// <summary>The rows up to the one shown, oldest first.</summary>
    public IEnumerable<ScoreRow> History => Scored.Rows.Take(RowIndex + 1);

    public Verdict Now { get; } = Scored.Rows[RowIndex][Method];

    public Verdict? Before => RowIndex > 0 ? Scored.Rows[RowIndex - 1][Method] : null;

    public double Change => Now.Score - (Before?.Score ?? Numbers.Unknown);

    public bool HasChangedLevel => Before is { } before && before.Grade?.Level != Now.Grade?.Level;

    /// <summary>The level by each method that gave a grade. The methods built in after the first release are not counted.</summary>
    public IEnumerable<Level> Levels =>
        Row.Cohort.Methods.Select((method, index) => method.IsAdded ? null : Row[index].Grade?.Level).OfType<Level>();

    public int Crises => Levels.Count(level => level == Level.Crisis);
}
