using JasperFx.Events;
using Marten;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Proposals;
using Monitoring.Platform.Filings.Rounds;
using Monitoring.Platform.Filings.Statements;

namespace Monitoring.Platform.Filings.Imports;

/// <summary>All that is stored of one enterprise, as an import or an undoing decides on it.</summary>
internal sealed record StoredEnterprise(
    string Code, IEnumerable<IEvent> Stream, IEnumerable<Repeat> Repeats, EnterpriseProposals Proposals);

/// <summary>The same for the enterprises of a batch, which are read together.</summary>
internal sealed record StoredBatch(
    FilingRound Round, ILookup<string, IEvent> Streams, ILookup<string, IEvent> ProposalEvents, ILookup<string, Repeat> RepeatsByCode)
{
    public StoredEnterprise this[string code] => new(code, Streams[code], RepeatsByCode[code], new(Round, ProposalEvents[code]));

    public static async Task<StoredBatch> ReadAsync(
        IQuerySession session, string[] codes, IEnumerable<Repeat> repeats, CancellationToken cancellation)
    {
        var round = await FilingRound.LoadAsync(session, cancellation);
        var streams = await EnterpriseStreams.EventsAsync(session, codes, cancellation);
        var proposalEvents = await ProposalStreams.EventsAsync(session, round, codes, cancellation);
        return new(round, streams, proposalEvents, repeats.ToLookup(repeat => repeat.Code));
    }
}
