using JasperFx.Events;
using Monitoring.Analysis;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Statements;

namespace Monitoring.Platform.Filings.Imports;

/// <summary>An enterprise's statements as they would stand if some imports had never come.</summary>
internal sealed class UndoneLedger
{
    private readonly Dictionary<Quarter, Statement> ofImport = [];

    /// <param name="import">The import that is being undone.</param>
    /// <param name="disregarded">The imports that never came, this one among them.</param>
    public UndoneLedger(string code, IEnumerable<IEvent> stream, IEnumerable<Repeat> repeats, Guid import, IReadOnlySet<Guid?> disregarded)
    {
        Current = new EnterpriseState(code);
        var repeatsByVersion = repeats.ToLookup(repeat => repeat.Version);
        foreach (var recorded in stream)
        {
            Current = Current.ApplyStored(recorded);
            if (recorded.Data is EnterpriseEvent { StatementPeriod: { } period } change)
            {
                if (change.Import == import)
                    NoteAsImported(period);
                if (!disregarded.Contains(change.Import))
                    Follow(change, period);
            }

            foreach (var repeat in repeatsByVersion[recorded.Version])
            {
                foreach (var repeated in repeat.Periods)
                {
                    if (repeat.Import == import)
                        NoteAsImported(repeated);
                    if (!disregarded.Contains(repeat.Import))
                        Hold(repeated);
                }
            }
        }
    }

    /// <summary>The enterprise as it really stands.</summary>
    public EnterpriseState Current { get; }

    public Ledger Wanted { get; private set; } = Ledger.Empty;

    /// <summary>The statements that the import holds, as it left them, oldest period first.</summary>
    public IEnumerable<Statement> OfImport => ofImport.Values.OrderBy(statement => statement.Period);

    private void NoteAsImported(Quarter period)
    {
        if (Current.Ledger[period] is { } statement)
            ofImport[period] = statement;
    }

    /// <summary>Whoever relabelled a statement filed its figures too, so that event counts for the whole statement.</summary>
    private void Follow(EnterpriseEvent change, Quarter period)
    {
        if (change is StatementRelabelled { KeepsSector: true } handover)
        {
            if (Wanted[period] is { } statement)
                Wanted = Wanted.With(statement with { Sector = handover.Sector });
            return;
        }
        Wanted = Current.Ledger[period] is { } filed ? Wanted.With(filed) : Wanted.Without(period);
    }

    /// <summary>A repeat may have named no labels, so it leaves alone a statement that has its figures already.</summary>
    private void Hold(Quarter period)
    {
        if (Current.Ledger[period] is { } repeated && Wanted[period]?.HasSameFigures(repeated) != true)
            Wanted = Wanted.With(repeated);
    }
}
