using Monitoring.Import;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Proposals;
using Monitoring.Platform.Filings.Statements;

namespace Monitoring.Platform.Filings.Imports;

/// <summary>Cuts the enterprises of an import's files into batches. No enterprise is in two.</summary>
internal static class FilingBatches
{
    /// <summary>The first batches are this small, so that storing and scoring start soon.</summary>
    public const int StatementsPerBatch = 2_000;

    /// <summary>Enough for appends to be fast, and few enough that a single statement does not wait long for a batch's locks.</summary>
    private const int StatementsPerLaterBatch = 4_000;

    private const int FirstBatches = 5;

    /// <param name="enterprises">In the order of their sort keys, which keeps each cohort together.</param>
    public static IEnumerable<ImportBatch> Of(IEnumerable<EnterpriseFilings> enterprises, FilingDecider decider)
    {
        var batch = new List<EnterpriseFilings>();
        var statements = 0;
        var batches = 0;
        foreach (var enterprise in enterprises)
        {
            batch.Add(enterprise);
            statements += enterprise.Filings.Count;
            if (statements < (batches < FirstBatches ? StatementsPerBatch : StatementsPerLaterBatch))
                continue;

            yield return BatchOf(batch, decider);
            batch = [];
            statements = 0;
            batches++;
        }

        if (batch.Count > 0)
            yield return BatchOf(batch, decider);
    }

    private static ImportBatch BatchOf(List<EnterpriseFilings> enterprises, FilingDecider decider)
    {
        var byCode = enterprises.ToDictionary(enterprise => enterprise.Enterprise);
        return new([.. byCode.Keys], enterprises[^1].SortKey, stored => Decide(byCode[stored.Code], stored, decider));
    }

    private static EnterpriseChange Decide(EnterpriseFilings enterprise, StoredEnterprise stored, FilingDecider decider)
    {
        var state = EnterpriseStreams.Fold(enterprise.Enterprise, stored.Stream);
        var filings = enterprise.Filings.Select(sourced => sourced.Filing).ToList();
        var decided = new ProposalDecider(decider, state, stored.Proposals).Decide(filings);

        // A finding becomes a problem by gaining the file and row that its filing came from.
        var problems = enterprise.Filings
            .Zip(decided.Decisions, (sourced, decision) => decision.Findings.Select(sourced.ToProblem))
            .SelectMany(ofOneFiling => ofOneFiling);
        var tally = Tally.Of(decided.Decisions.Select(decision => decision.Outcome));
        return new(decided.Events, tally with { Relabelled = decided.Labels.Count > 0 ? 1 : 0 }, problems, decided.Repeat)
        {
            ProposalEvents = decided.ProposalEvents,
        };
    }
}
