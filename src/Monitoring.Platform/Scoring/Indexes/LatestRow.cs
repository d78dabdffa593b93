using Monitoring.Analysis;
using Monitoring.Analysis.Checks;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Scoring.Indexes;

/// <summary>
/// An enterprise at its last statement up to some quarter, and at the one before. What the lists read of every row is copied here, since
/// following references to it takes most of the time of a pass over a large tenant.
/// </summary>
internal sealed class LatestRow
{
    /// <summary>This object and the references to it.</summary>
    public const int Bytes = 150;

    private readonly CohortScores scores;
    private readonly int member;
    private readonly CohortScores? scoresBefore;
    private readonly int memberBefore;

    /// <param name="before">Null if it has no earlier statement.</param>
    /// <param name="crises">See <see cref="Crises"/>.</param>
    public LatestRow(IndexedEnterprise indexed, ScoreRow row, ScoreRow? before, int crises)
    {
        scores = row.Cohort;
        member = row.Index;
        scoresBefore = before?.Cohort;
        memberBefore = before?.Index ?? 0;

        var figures = row.RiskFigures;
        Indexed = indexed;
        Code = indexed.Code;
        Slot = indexed.Slot;
        Name = indexed.View.Name;
        Cohort = indexed.View.Cohort;
        Group = indexed.View.Group;
        IsPeer = indexed.View.Peer;
        IsClosed = indexed.View.Closed;
        Period = row.Period;
        Exposure = figures[KeyAmount.Exposure];
        MoneyAtRisk = figures[KeyAmount.MoneyAtRisk];
        Flags = figures.Flags;
        IsDormant = figures.IsDormant;
        Crises = crises;
    }

    public IndexedEnterprise Indexed { get; }

    public EnterpriseView Enterprise => Indexed.View;

    public string Code { get; }

    /// <inheritdoc cref="IndexedEnterprise.Slot"/>
    public int Slot { get; }

    public string? Name { get; }

    public string Cohort { get; }

    public string? Group { get; }

    public bool IsPeer { get; }

    public bool IsClosed { get; }

    public bool IsWatched => !IsPeer && !IsClosed;

    public Quarter Period { get; }

    /// <summary>Its cohort holds only those members that are in such rows.</summary>
    public ScoreRow Row => scores.Row(member);

    /// <summary>It has verdicts, and no figures.</summary>
    public ScoreRow? Before => scoresBefore?.Row(memberBefore);

    public Mark Rating => Mark.Of(Row.RiskFigures.Verdict);

    /// <summary>In the tenant's currency. Unknown is NaN.</summary>
    public double Exposure { get; }

    /// <inheritdoc cref="Exposure"/>
    public double MoneyAtRisk { get; }

    public FlagSet Flags { get; }

    public bool IsDormant { get; }

    /// <summary>How many methods put it at crisis. The methods built in after the first release are not counted.</summary>
    public int Crises { get; }

    public double this[KeyAmount amount] => amount switch
    {
        KeyAmount.Exposure => Exposure,
        KeyAmount.MoneyAtRisk => MoneyAtRisk,
        _ => scores.RiskFiguresOf(member)[amount],
    };

    /// <param name="method">Its place in <see cref="Engine.Methods"/>.</param>
    public Verdict VerdictBy(int method) => scores[member, method];

    /// <inheritdoc cref="VerdictBy"/>
    public Verdict? VerdictBeforeBy(int method) => scoresBefore?[memberBefore, method];

    /// <summary>Quicker than <see cref="VerdictBy"/>, since it reads no score.</summary>
    public Level? LevelBy(MethodLevels method) => method.Of(scores, member);

    /// <summary>Whether it has an earlier statement that was at another level.</summary>
    public bool HasChangedLevel(MethodLevels method, out Level? before)
    {
        before = scoresBefore is null ? null : method.Of(scoresBefore, memberBefore);
        return scoresBefore is not null && before != LevelBy(method);
    }

    public void AddTo(MoneyTally tally) => tally.Add(Row, Exposure, MoneyAtRisk);
}
