using Monitoring.Analysis;
using Monitoring.Analysis.Checks;
using Monitoring.Analysis.Currencies;
using Monitoring.Analysis.Groups;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Alerting.Covenants;
using Monitoring.Platform.Alerting.Deadlines;
using Monitoring.Platform.Filings.Rounds;

namespace Monitoring.Platform.Reports.Packs;

/// <summary>
/// Everything that one group's board pack says of one quarter, in no language yet. Amounts are in the tenant's currency, and null is
/// unknown.
/// </summary>
public sealed record BoardPack
{
    public required string TenantName { get; init; }

    public required string Group { get; init; }

    public required Quarter Period { get; init; }

    public required string Currency { get; init; }

    /// <summary>The instant at which everything in it stood so.</summary>
    public required DateTimeOffset AsOf { get; init; }

    public required int PolicyVersion { get; init; }

    /// <summary>Null unless the quarter is locked.</summary>
    public PeriodLockChange? Lock { get; init; }

    /// <summary>Whether the group's figures or rating differ from those at the lock, which holds no rates, ownership or policy.</summary>
    public bool HasChangedSinceLock { get; init; }

    /// <summary>Null if the group has no statement for the quarter. <see cref="Gaps"/> then says why.</summary>
    public Assessment? Assessment { get; init; }

    /// <summary>Null if the group has no statement for the same quarter a year before.</summary>
    public Assessment? YearBefore { get; init; }

    public IReadOnlyList<GroupGap> Gaps { get; init; } = [];

    public GroupCaveats Caveats { get; init; } = new();

    /// <summary>For each unknown item's id, the codes of the members that lack it.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>> Lacking { get; init; } = new Dictionary<string, IReadOnlyList<string>>();

    /// <summary>The latest quarters up to this one, oldest first.</summary>
    public IReadOnlyList<PackQuarter> Quarters { get; init; } = [];

    /// <summary>Those that belong in the quarter, the greatest money at risk first.</summary>
    public IReadOnlyList<PackMember> Members { get; init; } = [];

    /// <summary>Over all the members.</summary>
    public required MoneyTotals MemberTotals { get; init; }

    /// <summary>The group's own move, and then those of the members whose grade has changed, the greatest fall first.</summary>
    public IReadOnlyList<PackMove> MovesInQuarter { get; init; } = [];

    /// <inheritdoc cref="MovesInQuarter"/>
    public IReadOnlyList<PackMove> MovesInYear { get; init; } = [];

    /// <summary>Those of the group and its members that are tested in the quarter, the worst first.</summary>
    public IReadOnlyList<PackCovenant> Covenants { get; init; } = [];

    /// <summary>The open cases of the group and its members. They are those of <see cref="AsOf"/>, whatever the quarter.</summary>
    public IReadOnlyList<PackCase> Cases { get; init; } = [];

    public IReadOnlyList<PackRate> Rates { get; init; } = [];

    /// <summary>The sum of each kind that the quarter has.</summary>
    public IReadOnlyList<(EliminationKind Kind, decimal Amount)> Eliminations { get; init; } = [];
}

/// <summary>The group in one quarter. All is unknown if it has no statement for it.</summary>
public sealed record PackQuarter(Quarter Period, Mark? Rating, double? NetProfit);

/// <summary>Whom a line of the pack is about.</summary>
/// <param name="Code">Null for the group itself.</param>
public sealed record PackSubject(string? Code, string Name);

/// <param name="Stake">The group's effective stake.</param>
/// <param name="Risk">Null if it has no statement for the quarter.</param>
/// <param name="Revenue">For twelve months.</param>
/// <param name="Flags">The open flags of the statements that its rating rests on.</param>
public sealed record PackMember(
    PackSubject Subject, decimal? Stake, bool IsConsolidated, Risk? Risk, Mark? YearBefore, double? Revenue, double? NetProfit,
    FilingCell Filing, IReadOnlyList<Flag> Flags);

public sealed record PackMove(PackSubject Subject, RatingMove Move);

public sealed record PackCovenant(PackSubject Borrower, Covenant Covenant, CovenantResult Result);

/// <param name="Alerts">The most severe first.</param>
public sealed record PackCase(
    PackSubject Subject, IReadOnlyList<CaseAlert> Alerts, DateTimeOffset OpenedAt, string? Owner, DateOnly? Due, bool IsOverdue);

/// <summary>The rates of a currency that a member reports in.</summary>
public sealed record PackRate(string Currency, QuarterRates Now, QuarterRates YearBefore);
