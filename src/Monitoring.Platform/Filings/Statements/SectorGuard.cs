using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Filings.Statements;

/// <summary>
/// Keeps a submitter from changing the sector of an enterprise that has one. The sector sets the cohort and the scope of alert rules,
/// and those who are watched must not be able to leave either. Filing, withdrawing and undoing all come through here.
/// </summary>
/// <param name="state">The enterprise before the caller's change.</param>
internal sealed class SectorGuard(Caller caller, EnterpriseState state)
{
    /// <summary>Null if the caller is free to choose the sector.</summary>
    private readonly string? kept = caller.Role.Has(Permission.Analyse) ? null : state.Description.Sector ?? state.FiledSector;

    /// <summary>True once a change of sector has been held back.</summary>
    public bool HasIntervened { get; private set; }

    public Finding Notice => new(
        Severity.Notice,
        "sector-kept",
        UserMessage.Of("submitter-cannot-change-sector", $"A submitter cannot change an enterprise's sector, so it was left as '{kept}'."),
        "sector");

    /// <summary>The filing, under a sector that leaves the enterprise's as it is.</summary>
    public Filing Allowed(Filing filing)
    {
        var named = Labels.Tidy(filing.Statement.Sector);
        if (kept is null || named == kept)
            return filing;

        // A blank sector changes nothing, unless the statements that gave the sector have all been withdrawn.
        if (named is null && state.Ledger.Latest is not null)
            return filing;

        var stored = state.Ledger[filing.Statement.Period];
        var sector = stored is null ? state.FiledSector : stored.Sector;
        HasIntervened |= named is not null && named != stored?.Sector;
        return filing with { Statement = filing.Statement with { Sector = sector } };
    }

    /// <summary>The earlier version of a statement that an undoing may put back.</summary>
    public Statement Allowed(Statement earlier, Statement current)
    {
        if (kept is null || earlier.Sector == current.Sector)
            return earlier;

        HasIntervened = true;
        return earlier with { Sector = current.Sector };
    }

    /// <summary>If the statement that gave the sector has gone, the latest of the others takes the sector over.</summary>
    /// <param name="remaining">The statements after the caller's withdrawals.</param>
    /// <returns>Null if no event is needed.</returns>
    public StatementRelabelled? AfterWithdrawals(Ledger remaining, Guid? import = null)
    {
        if (kept is null || remaining.Latest is not { } latest || remaining.Sector == state.FiledSector)
            return null;

        HasIntervened = true;
        return StatementRelabelled.As(latest, caller.Author, import) with { Sector = state.FiledSector, KeepsSector = true };
    }
}
