using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Groups;

/// <summary>
/// A group's statements for all its quarters. It is a management consolidation, with no goodwill and no unrealised profit. It is
/// immutable, and holds none of the members' figures, so it is cheap to keep.
/// </summary>
public sealed class Consolidation
{
    public const string MinorityEquityId = "minority_equity";
    public const string MinorityProfitId = "minority_profit";

    private static readonly Reason NoCohort = new(
        "no-cohort", UserMessage.Of("group-joins-no-cohort", "It compares an enterprise with its peers, and a group has none."));

    private static readonly Reason NoForms = new(
        "no-forms", UserMessage.Of("group-files-no-forms", "It needs the lines of the statutory forms, which a group does not file."));

    private readonly Engine engine;

    /// <param name="engine">The one that the members were made with.</param>
    public Consolidation(GroupAccounts accounts, Engine engine)
    {
        this.engine = engine;
        var sheets = accounts.Periods.Select(accounts.WorksheetAt).ToList();
        var statements = sheets.Select(sheet => sheet.ToStatement(accounts.Currency)).OfType<Statement>();
        Enterprise = new Enterprise(accounts.Name, Ledger.Of(statements));
        Quarters = sheets.ConvertAll(GroupQuarter.Of);
        MemberCount = accounts.Members.Count;
        IsClosed = accounts.Members.All(member => member.IsClosed);
    }

    public string Name => Enterprise.Code;

    /// <summary>The group as an ordinary enterprise, whose code is its name. Its statements are in the home currency.</summary>
    public Enterprise Enterprise { get; }

    /// <summary>Each quarter for which a member has a statement, oldest first. The group itself may have none for it.</summary>
    public IReadOnlyList<GroupQuarter> Quarters { get; }

    /// <summary>The number of enterprises with the group's label.</summary>
    public int MemberCount { get; }

    /// <summary>Whether all its members are closed.</summary>
    public bool IsClosed { get; }

    /// <summary>Null if no member has a statement for the quarter.</summary>
    public GroupQuarter? this[Quarter period] => Quarters.FirstOrDefault(quarter => quarter.Period == period);

    /// <summary>The group's rating and key amounts, without the cost of <see cref="Assess"/>. Null if it has no statement.</summary>
    public RiskFigures? RiskAt(Quarter period) => EnterpriseAt(period) is { } enterprise
        ? new RiskFigures(engine.Prepare(enterprise, period).Values, Member.RiskFiguresAt, engine.Rating)
        : null;

    /// <summary>As an enterprise's, with the minorities among its figures. Null if the group has no statement for the quarter.</summary>
    public Assessment? Assess(Quarter period)
    {
        if (EnterpriseAt(period) is not { } enterprise)
            return null;

        var alone = engine.Prepare(enterprise, period);
        var assessment = engine.Explain(enterprise, period, engine.Calibrate(alone.Key, [alone]));
        var quarter = this[period]!;
        return assessment with
        {
            Cohort = "",
            Peers = 0,
            Benchmark = null,

            // Flags are raised on what was filed, and are accepted there, so a group has only its members'.
            Flags = quarter.Flags,
            Annualised = quarter.Annualised,
            Lacking = quarter.Lacking,
            Figures = new Dictionary<string, decimal?>(assessment.Figures)
            {
                [MinorityEquityId] = quarter.MinorityEquity,
                [MinorityProfitId] = quarter.MinorityProfit,
            },
            Methods = engine.Methods.ToDictionary(method => method.Id, method => ForGroup(method, assessment.Methods[method.Id])),
        };
    }

    private static MethodResult ForGroup(Method method, MethodResult result)
    {
        if (method.NormNames.Count > 0)
            return Unscored(result, NoCohort);
        return method is Official.BorrowerClass ? Unscored(result, NoForms) : result;
    }

    private static MethodResult Unscored(MethodResult result, Reason why) => result with
    {
        Score = null,
        Grade = null,
        Level = null,
        Coverage = 0,
        Notes = [],
        Advice = [],
        Basis = new Dictionary<string, double?>(),
        Groups = [],
        Parts = [],
        Why = why,
    };

    private Enterprise? EnterpriseAt(Quarter period) =>
        this[period] is { HasStatement: true } quarter ? Enterprise with { Exposure = quarter.Exposure } : null;
}
