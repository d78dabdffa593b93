using Monitoring.Analysis;
using Monitoring.Analysis.Checks;
using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Platform.Alerting.Scans;

/// <summary>
/// What the evidence of one enterprise's alerts is taken from. An enterprise in trouble meets several rules at once, so each piece is
/// worked out when it is first asked for, and then kept. Not for use from several threads.
/// </summary>
/// <param name="rows">Its scores, oldest first.</param>
internal sealed class ExplainedEnterprise(Enterprise enterprise, ScoreRow[] rows, Engine engine)
{
    private readonly Timeline timeline = engine.TimelineOf(enterprise);
    private readonly Dictionary<(int Method, Quarter Period), IReadOnlyList<Part>> parts = [];

    /// <summary>An alert is always raised on the latest quarter.</summary>
    public ScoreRow Latest => rows[^1];

    public string? Currency => enterprise.Ledger.Currency;

    public FigureSet Figures => timeline[Latest.Period].Figures;

    public Risk Risk => field ??= Risk.Of(Latest.RiskFigures) with { Reasons = engine.Rating.ReasonsFor(timeline[Latest.Period]) };

    /// <summary>The open flags that its latest scores rest on.</summary>
    public IReadOnlyList<Flag> Flags => field ??= Latest.Flags.IsEmpty ? [] : engine.FlagsOf(enterprise).Under(Latest.Period);

    /// <summary>Null if it has no statement for the quarter.</summary>
    /// <param name="method">Its place in <see cref="Engine.Methods"/>.</param>
    public IReadOnlyList<Part>? PartsOf(int method, Quarter period)
    {
        if (parts.TryGetValue((method, period), out var known))
            return known;
        if (Array.Find(rows, row => row.Period == period).Cohort is not { } scores)
            return null;
        return parts[(method, period)] = engine.PartsOf(timeline[period], method, scores.Norms);
    }
}
