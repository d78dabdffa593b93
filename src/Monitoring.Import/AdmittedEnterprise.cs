using Monitoring.Analysis;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Collecting;

namespace Monitoring.Import;

/// <summary>An enterprise of <see cref="AdmittedFiles"/>: its labels and periods, and the way to its statements.</summary>
public sealed class AdmittedEnterprise : IEnterpriseSource
{
    private readonly Quarter[] periods;

    /// <summary>Null if it is in the spill file.</summary>
    private readonly Ledger? held;

    private readonly SpillFile? spill;
    private readonly SpillPlace place;

    /// <param name="loaded">Has a statement.</param>
    /// <param name="spill">Null to hold the statements in memory.</param>
    internal AdmittedEnterprise(LoadedEnterprise loaded, SpillFile? spill)
    {
        var ledger = loaded.Ledger;
        Code = loaded.Code;
        Name = ledger.Name;
        Sector = ledger.Sector;
        Region = ledger.Region;
        Currency = ledger.Currency!;
        Group = loaded.Group;
        Tags = loaded.Tags;
        periods = new Quarter[ledger.Statements.Count];
        for (var i = 0; i < periods.Length; i++)
            periods[i] = ledger.Statements[i].Period;

        this.spill = spill;
        if (spill is null)
            held = ledger;
        else
            place = spill.Append(ledger);
    }

    public string Code { get; }

    public string? Name { get; }

    public string? Sector { get; }

    public string? Region { get; }

    public string Currency { get; }

    public string? Group { get; }

    public IReadOnlyList<string> Tags { get; }

    /// <summary>Those of its statements, oldest first.</summary>
    public IReadOnlyList<Quarter> Periods => periods;

    public int StatementCount => periods.Length;

    /// <summary>Its files must not have been disposed of.</summary>
    public Enterprise Load() => new(Code, held ?? spill!.ReadLedger(place));
}
