using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.Groups;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Alerting.Covenants;

/// <summary>Joins covenants with their borrowers' statements, as both stood at a snapshot's instant.</summary>
public sealed class CovenantReader(GroupReader groups)
{
    /// <summary>The covenants of one enterprise or group.</summary>
    internal Task<List<TestedCovenant>> OfAsync(Snapshot snapshot, CaseSubject borrower, CancellationToken cancellation) =>
        WhereAsync(snapshot, covenant => covenant.Borrower == borrower, cancellation);

    /// <summary>Only the statements of the wanted covenants' borrowers are read.</summary>
    internal async Task<List<TestedCovenant>> WhereAsync(Snapshot snapshot, Func<Covenant, bool> isWanted, CancellationToken cancellation)
    {
        var register = await CovenantRegister.LoadAsync(snapshot.Session, snapshot.Instant, cancellation);
        return await JoinAsync(snapshot, [.. register.All.Where(registered => isWanted(registered.Covenant))], cancellation);
    }

    /// <summary>In the order in which the covenants were made.</summary>
    internal async Task<List<TestedCovenant>> JoinAsync(
        Snapshot snapshot, IReadOnlyCollection<RegisteredCovenant> covenants, CancellationToken cancellation)
    {
        var borrowers = covenants.Select(registered => registered.Covenant.Borrower).Distinct();
        var idsByKind = borrowers.ToLookup(borrower => borrower.Kind, borrower => borrower.Id);
        var statements = new Dictionary<CaseSubject, BorrowerStatements>();
        foreach (var state in await StatesAsync(snapshot, idsByKind[SubjectKind.Enterprise], cancellation))
            statements[new(SubjectKind.Enterprise, state.Code)] = BorrowerStatements.Of(state, snapshot.Engine);
        foreach (var name in idsByKind[SubjectKind.Group])
        {
            var group = await groups.FindAsync(snapshot, name, cancellation);
            statements[new(SubjectKind.Group, name)] = BorrowerStatements.OfGroup(name, group, snapshot.Engine);
        }

        var inOrder = covenants.OrderBy(registered => registered.Id);
        return [.. inOrder.Select(registered => new TestedCovenant(registered, statements[registered.Covenant.Borrower]))];
    }

    private static Task<List<EnterpriseState>> StatesAsync(Snapshot snapshot, IEnumerable<string> codes, CancellationToken cancellation) =>
        EnterpriseStreams.SelectAsync<EnterpriseState>(
            snapshot.Session, codes, (code, events) => [EnterpriseStreams.Fold(code, snapshot.Known(events))], cancellation);
}
