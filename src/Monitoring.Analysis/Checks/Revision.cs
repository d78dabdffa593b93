using System.Collections.Immutable;
using System.Globalization;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Checks;

/// <summary>
/// What one period's statement said before it was restated or withdrawn. Every version since the last acceptance is kept, so that
/// a second, trifling restatement cannot hide what the first one did.
/// </summary>
/// <param name="Version">The number of the enterprise's event that last changed the statement.</param>
public sealed record Revision(Quarter Period, long Version)
{
    /// <summary>Oldest first.</summary>
    internal ImmutableList<EarlierVersion> Earlier { get; init; } = [];

    internal ImmutableList<EndedAlert> EndedAlerts { get; init; } = [];

    /// <summary>The versions before the last time that these figures were in force. None if they are not among the versions.</summary>
    /// <param name="statement">Null for the last time that the period had no statement.</param>
    internal ImmutableList<EarlierVersion> EarlierThan(Statement? statement)
    {
        var count = statement is null
            ? Earlier.FindLastIndex(earlier => earlier.WasWithdrawn) + 1
            : Earlier.FindLastIndex(earlier => earlier.Statement.OnlyAddsNewItemsTo(statement));
        return Earlier.GetRange(0, Math.Max(0, count));
    }

    internal FlagKey KeyIn(Ledger ledger)
    {
        var kind = ledger[Period] is null ? FlagKind.FavourableWithdrawal : FlagKind.FavourableRestatement;
        return new(kind, Period, Version.ToString(CultureInfo.InvariantCulture));
    }
}

/// <param name="ReplacedAt">The number of the event that replaced or withdrew it.</param>
/// <param name="WasLatest">Whether the enterprise then had no statement for a later period.</param>
internal sealed record EarlierVersion(Statement Statement, long ReplacedAt, bool WasLatest, bool WasWithdrawn);

/// <param name="Rule">The name of its rule, if that may be told.</param>
/// <param name="StoodOn">The figures under which it was open.</param>
internal sealed record EndedAlert(string? Rule, Statement StoodOn);
