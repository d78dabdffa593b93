using Monitoring.Analysis;
using Monitoring.Analysis.Groups;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Filings.Groups;

/// <param name="Kind">trade, short_loan, long_loan, investment, sales, interest or dividend.</param>
/// <param name="From">The code of the creditor, seller or owner.</param>
/// <param name="To">The code of the debtor, buyer or subsidiary.</param>
/// <param name="Amount">In the tenant's currency. A flow is for twelve months.</param>
public sealed record EliminationBody(EliminationKind? Kind, string? From, string? To, decimal? Amount)
{
    public static EliminationBody Of(Elimination entry) => new(entry.Kind, entry.From, entry.To, entry.Amount);
}

/// <param name="Entries">They replace all of the quarter's. An empty list removes them.</param>
/// <param name="Version">The version that was read. If given, the change is refused if someone has saved another since.</param>
public sealed record EliminationsBody(IReadOnlyList<EliminationBody?>? Entries, long? Version = null)
{
    internal static Failure Refusal(IEnumerable<EliminationFault> faults) => Failure.Invalid(
        [.. faults.Select(fault => new Finding(Severity.Refused, "invalid", fault.Message, $"entries[{fault.Index}].{fault.Field}"))]);

    /// <summary>Refuses an entry that leaves out a field.</summary>
    internal Answer<List<Elimination>> Read()
    {
        if (Entries is null)
            return Failure.Invalid("entries", "eliminations-missing", "entries must be a list of eliminations. It may be empty.");

        var entries = new List<Elimination>();
        var faults = new List<EliminationFault>();
        var incomplete = UserMessage.Of("elimination-incomplete", "An elimination needs a kind, two members and an amount.");
        foreach (var (index, entry) in Entries.Index())
        {
            if (entry is { Kind: { } kind, From: { } from, To: { } to, Amount: { } amount })
                entries.Add(new Elimination(kind, from.Trim(), to.Trim(), amount));
            else
                faults.Add(new EliminationFault(index, MissingFieldOf(entry), Member: "", incomplete));
        }

        return faults.Count > 0 ? Refusal(faults) : entries;
    }

    private static string MissingFieldOf(EliminationBody? entry) => entry switch
    {
        null or { Kind: null } => "kind",
        { From: null } => "from",
        { To: null } => "to",
        _ => "amount",
    };
}

/// <summary>One quarter's eliminations.</summary>
/// <param name="Version">It grows with each change, and is 0 until the first.</param>
public sealed record EliminationsView(string Group, Quarter Period, IReadOnlyList<Elimination> Entries, long Version)
{
    internal static EliminationsView Of(GroupState state, string group, Quarter period) =>
        new(group, period, state.EliminationsOf(period), state.EliminationEdits.GetValueOrDefault(period)?.Version ?? 0);
}
