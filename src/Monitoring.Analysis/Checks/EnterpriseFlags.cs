using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Checks;

/// <summary>One enterprise's flags, each computed when it is first asked for. Not for use from several threads.</summary>
public sealed class EnterpriseFlags
{
    private readonly Engine engine;
    private readonly Timeline timeline;

    /// <summary>For each statement, the kinds that its checks find, once they have run.</summary>
    private readonly FlagSet?[] found;

    internal EnterpriseFlags(Engine engine, Timeline timeline)
    {
        this.engine = engine;
        this.timeline = timeline;
        found = new FlagSet?[Ledger.InOrder.Length];
    }

    /// <summary>Open and accepted, the latest period first.</summary>
    public IReadOnlyList<Flag> All => field ??= FindAll();

    public IEnumerable<Flag> Open => All.Where(flag => !History.Accepted.Contains(flag.Key));

    private Ledger Ledger => timeline.Enterprise.Ledger;

    private FlagHistory History => timeline.Enterprise.FlagHistory;

    /// <summary>The open flags of every statement that the quarter's scores rest on.</summary>
    public IReadOnlyList<Flag> Under(Quarter scored) => [.. Open.Where(flag => ScoreBasis.Includes(Ledger, scored, flag.Period))];

    /// <summary>The kinds of <see cref="Under"/>. Most enterprises have no history, and then no flag needs to be put in words.</summary>
    internal FlagSet KindsUnder(Quarter scored)
    {
        if (!History.IsEmpty)
            return FlagSet.Of(Under(scored).Select(flag => flag.Kind));

        var kinds = default(FlagSet);
        for (var i = 0; i < found.Length; i++)
        {
            var statement = Ledger.InOrder[i];
            if (scored - statement.Period is < 0 or > ScoreBasis.Reach)
                continue;
            var own = found[i] ??= Check(statement, withReasons: false).Kinds;
            if (kinds.With(own) != kinds && ScoreBasis.Includes(Ledger, scored, statement.Period))
                kinds = kinds.With(own);
        }

        return kinds;
    }

    private Flag[] FindAll()
    {
        var ofFigures = Ledger.Statements.SelectMany(statement => Check(statement, withReasons: true).FlagsOf(statement));
        var ofRevisions = History.Revisions.Values.Select(new RevisionFlags(engine, timeline).Of).OfType<Flag>();
        return [.. ofFigures.Concat(ofRevisions).OrderByDescending(flag => flag.Period).ThenBy(flag => flag.Kind)];
    }

    private FlagLog Check(Statement statement, bool withReasons)
    {
        var log = new FlagLog(withReasons);
        StatementChecks.Run(statement, Ledger, log);
        return log;
    }
}
