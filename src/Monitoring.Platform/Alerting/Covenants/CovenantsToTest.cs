using Monitoring.Analysis.Scenarios;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Alerting.Covenants;

/// <summary>A tenant's covenants as scenarios test them.</summary>
internal static class CovenantsToTest
{
    /// <summary>By borrower, in the order in which they were made.</summary>
    public static ILookup<CaseSubject, CovenantToTest> In(CovenantRegister register) => register.All
        .OrderBy(registered => registered.Id)
        .ToLookup(registered => registered.Covenant.Borrower, Of);

    public static async Task<ILookup<CaseSubject, CovenantToTest>> LoadAsync(Snapshot snapshot, CancellationToken cancellation) =>
        In(await CovenantRegister.LoadAsync(snapshot.Session, snapshot.Instant, cancellation));

    private static CovenantToTest Of(RegisteredCovenant registered)
    {
        var (id, _, name, lender, terms) = registered.Covenant;
        return new CovenantToTest(id.ToString(), name, lender, terms, period => registered.WaiverFor(period) is not null);
    }
}
