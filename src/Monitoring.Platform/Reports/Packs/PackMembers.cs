using Monitoring.Analysis;
using Monitoring.Analysis.Groups;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Deadlines;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Reports.Packs;

/// <summary>The members' part of a pack.</summary>
internal sealed class PackMembers
{
    private readonly GroupWorksheet sheet;
    private readonly Engine engine;
    private readonly Dictionary<string, Timeline> timelines;

    private PackMembers(GroupWorksheet sheet, Dictionary<string, EnterpriseState> states, FilingStates filings, Engine engine)
    {
        this.sheet = sheet;
        this.engine = engine;
        timelines = states.Values.ToDictionary(state => state.Code, state => engine.TimelineOf(state.ForScoring()));

        var members = sheet.Positions.Select(position => MemberOf(position, states[position.Member.Code], filings));
        All = [.. members.OrderByDescending(member => member.Risk?.MoneyAtRisk)];
    }

    /// <summary>The greatest money at risk first, and those whose money is unknown last.</summary>
    public List<PackMember> All { get; }

    public MoneyTotals Totals =>
        MoneyTotals.Of(sheet.Positions.Select(position => position.Member[sheet.Period]?.Risk).OfType<RiskFigures>());

    public static async Task<PackMembers> LoadAsync(
        Snapshot snapshot, GroupWorksheet sheet, AsOf? asOf, DateTimeOffset now, CancellationToken cancellation)
    {
        string[] codes = [.. sheet.Positions.Select(position => position.Member.Code)];
        var states = await EnterpriseStreams.SelectAsync<EnterpriseState>(
            snapshot.Session, codes, (code, events) => [EnterpriseStreams.Fold(code, snapshot.Known(events))], cancellation);
        var filings = await FilingStates.LoadAsync(snapshot, asOf, now, cancellation, codes);
        return new(sheet, states.ToDictionary(state => state.Code), filings, snapshot.Engine);
    }

    /// <summary>The greatest fall first.</summary>
    public List<PackMove> GradeChangesSince(Quarter from)
    {
        var moves = new List<PackMove>();
        foreach (var member in All.Where(member => member.Risk is not null))
        {
            if (MoveOf(member.Subject.Code!, from) is { } move && move.Before.Grade != move.After.Grade)
                moves.Add(new(member.Subject, move));
        }

        return [.. moves.OrderBy(each => each.Move.Points)];
    }

    private RatingMove? MoveOf(string code, Quarter from) =>
        RatingMove.Between(timelines[code][from], timelines[code][sheet.Period], engine.Rating);

    private PackMember MemberOf(MemberPosition position, EnterpriseState state, FilingStates filings)
    {
        var period = sheet.Period;
        var figures = position.Member[period]?.Risk;
        var pointsBefore = (figures?.PointsYearBefore ?? position.Member[period.YearBefore]?.Risk.Points)?.FiniteOrNull();
        var flags = engine.FlagsOf(state.ForScoring());
        return new PackMember(
            new PackSubject(state.Code, state.Name ?? state.Code),
            position.EffectiveStake,
            position.IsConsolidated,
            Risk: figures is null ? null : Risk.Of(figures.Value),
            YearBefore: pointsBefore is null ? null : Mark.Of(engine.Rating.VerdictAt(pointsBefore.Value)),
            Revenue: figures?[KeyAmount.Revenue].FiniteOrNull(),
            NetProfit: figures?[KeyAmount.NetProfit].FiniteOrNull(),
            Filing: filings.Of(EnterpriseView.Of(state, engine), period),
            Flags: figures is null ? [.. flags.Open.Where(flag => flag.Period == period)] : flags.Under(period));
    }
}
