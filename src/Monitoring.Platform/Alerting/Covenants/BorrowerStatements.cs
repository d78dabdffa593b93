using Monitoring.Analysis;
using Monitoring.Analysis.Checks;
using Monitoring.Analysis.Covenants;
using Monitoring.Analysis.Groups;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Alerting.Covenants;

/// <summary>The statements of an enterprise or a group, on which its covenants are tested. Not for use from several threads.</summary>
internal sealed class BorrowerStatements
{
    private readonly Engine engine;
    private readonly Timeline timeline;
    private readonly Consolidation? group;

    private BorrowerStatements(Enterprise enterprise, Consolidation? group, Engine engine)
    {
        this.engine = engine;
        this.group = group;
        timeline = engine.TimelineOf(enterprise);
        Filed = [.. enterprise.Ledger.Statements.Select(statement => statement.Period)];
        Begun = group is null ? Filed : [.. group.Quarters.Select(quarter => quarter.Period)];
    }

    /// <summary>Null for a group.</summary>
    public EnterpriseView? Enterprise { get; private init; }

    /// <summary>The quarters that have a statement, oldest first.</summary>
    public IReadOnlyList<Quarter> Filed { get; }

    /// <summary>Those quarters, and for a group also the ones for which only some of its members have filed.</summary>
    public IReadOnlyList<Quarter> Begun { get; }

    /// <summary>Whether it can get alerts.</summary>
    public bool IsWatched => Enterprise is { Peer: false, Closed: false } || group is { IsClosed: false };

    private EnterpriseFlags OwnFlags => field ??= engine.FlagsOf(timeline.Enterprise);

    public static BorrowerStatements Of(EnterpriseState state, Engine engine) =>
        new(state.ForScoring(), group: null, engine) { Enterprise = EnterpriseView.Of(state, engine) };

    /// <param name="group">Null if no enterprise has that label any more.</param>
    public static BorrowerStatements OfGroup(string name, Consolidation? group, Engine engine) =>
        new(group?.Enterprise ?? new Enterprise(name, Ledger.Empty), group, engine);

    /// <summary>The open flags that the quarter's figures rest on. Null if there are none, and for a group, which files nothing.</summary>
    public IReadOnlyList<Flag>? FlagsUnder(Quarter period) =>
        Enterprise is not null && OwnFlags.Under(period) is { Count: > 0 } flags ? flags : null;

    public CovenantResult Test(RegisteredCovenant registered, Quarter period)
    {
        var terms = registered.Covenant.Terms;
        var quarter = group?[period];
        var test = quarter is { HasStatement: false }
            ? CovenantTest.Untestable(period, WhyNotConsolidated(quarter))
            : terms.Test(timeline[period], engine.Rates);

        var waiver = registered.WaiverFor(period);
        var result = CovenantResult.Of(waiver is null ? test : test.UnderWaiver()) with { Waiver = waiver };
        if (result.State != CovenantState.Untestable)
        {
            var flags = quarter?.Flags ?? FlagsUnder(period) ?? [];
            result = result with
            {
                Flags = FlagSet.Of(flags.Select(flag => flag.Kind)).Kinds,
                FlaggedMembers = quarter?.FlaggedMembers ?? [],
            };
        }

        if (quarter is null)
            return result;

        var lacking = result.MissingItems.SelectMany(item => quarter.Lacking.GetValueOrDefault(item) ?? []);
        return result with
        {
            MissingMembers = [.. quarter.Missing.Union(lacking)],
            Annualised = result.State != CovenantState.Untestable && terms.Inputs.Any(item => quarter.Annualised.Contains(item.Id)),
        };
    }

    private static Reason WhyNotConsolidated(GroupQuarter quarter)
    {
        const int MostGaps = 5;
        var gaps = MessageArgument.List(quarter.Gaps.Take(MostGaps).Select(gap => gap.UserMessage), " ");
        var message = quarter.Gaps.Count > MostGaps
            ? UserMessage.Of(
                "covenant-group-many-gaps", $"The group cannot be consolidated. {gaps} Further gaps: {quarter.Gaps.Count - MostGaps}.")
            : UserMessage.Of("covenant-group-gaps", $"The group cannot be consolidated. {gaps}");
        return new Reason("not-consolidated", message);
    }
}
