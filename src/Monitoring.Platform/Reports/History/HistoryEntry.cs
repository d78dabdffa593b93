using System.Globalization;
using System.Text.Json.Serialization;
using JasperFx.Events;
using Monitoring.Analysis;
using Monitoring.Analysis.Checks;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Flags;
using Monitoring.Platform.Filings.Proposals;

namespace Monitoring.Platform.Reports.History;

/// <summary>One item as reported, in currency units. Null is not given.</summary>
/// <param name="Period">The statement's own, or that of one of its comparative columns.</param>
/// <param name="MonthsBefore">The span of a flow.</param>
public sealed record ItemChange(string Id, Quarter Period, decimal? Before, decimal? After, int? MonthsBefore, int? MonthsAfter);

/// <summary>What an event says of a flag.</summary>
/// <param name="Kind">Of a flag that was accepted or reopened.</param>
/// <param name="Comment">Why it was accepted.</param>
/// <param name="RuleName">Of the alert that a restatement or withdrawal ended.</param>
public sealed record FlagChange(FlagKind? Kind = null, string? Comment = null, string? RuleName = null);

/// <summary>One event of an enterprise, and what it changed.</summary>
/// <param name="Number">Its place in the enterprise's history, from 1. The events of proposals are numbered apart.</param>
/// <param name="Event">Its stored name, such as <c>statement_restated</c>.</param>
/// <param name="Import">The import that brought it, if any.</param>
public sealed record HistoryEntry(
    long Number, string Event, DateTimeOffset RecordedAt, Author By, Guid? Import, Quarter? Period, IReadOnlyList<ItemChange> Items,
    IReadOnlyList<LabelChange> Labels)
{
    /// <summary>
    /// For a restatement: its quarter's verdicts with the old figures and the new, under the peers and configuration of that instant.
    /// </summary>
    public IReadOnlyDictionary<string, ScoreChange>? Scores { get; init; }

    /// <summary>For an event of the enterprise's case: its entry in the thread, whose number it also has.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ThreadEntry? Case { get; init; }

    /// <summary>Left out unless the event is about a flag.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public FlagChange? Flag { get; init; }

    /// <summary>What the reviewer wrote when approving or returning a proposal.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Comment { get; init; }

    internal static HistoryEntry Of(EnterpriseState before, IEvent recorded, EnterpriseState after)
    {
        if (recorded.Data is ProposalEvent proposal)
            return OfProposal(before, recorded, proposal);

        var period = (recorded.Data as EnterpriseEvent)?.StatementPeriod ?? (recorded.Data as FlagEvent)?.Period;
        var oldStatement = period is null ? null : before.Ledger[period.Value];
        var newStatement = period is null ? null : after.Ledger[period.Value];
        var items = ItemChanges(oldStatement, newStatement);
        var labels = LabelsOf(before, oldStatement)
            .Zip(LabelsOf(after, newStatement), (was, now) => new LabelChange(was.Field, was.Value, now.Value))
            .Where(change => change.Before != change.After);

        var cause = (Recorded)recorded.Data;
        return new HistoryEntry(
            recorded.Version, recorded.EventTypeName, AsOf.Of(recorded).Time, cause.By, cause.Import, period,
            [.. items], [.. labels])
        {
            Case = cause is CaseEvent ? ThreadEntry.Of(recorded) : null,
            Flag = FlagChangeOf(cause),
        };
    }

    /// <summary>Nothing came into force, so the items are those that would change if it were approved.</summary>
    private static HistoryEntry OfProposal(EnterpriseState state, IEvent recorded, ProposalEvent change)
    {
        var items = change is StatementProposed ? ItemChanges(state.Ledger[change.Period], Proposal.StatementIn(change)) : [];
        return new HistoryEntry(
            recorded.Version, recorded.EventTypeName, AsOf.Of(recorded).Time, change.By, change.Import, change.Period, [.. items], [])
        {
            Comment = (change as ProposalReturned)?.Comment ?? (change as ProposalApproved)?.Comment,
        };
    }

    private static FlagChange? FlagChangeOf(Recorded change) => change switch
    {
        FlagAccepted accepted => new(accepted.Kind, accepted.Comment),
        FlagReopened reopened => new(reopened.Kind),
        RevisionEndedAlert ended => new(RuleName: ended.RuleName),
        _ => null,
    };

    private static (string Field, string? Value)[] LabelsOf(EnterpriseState state, Statement? statement) =>
    [
        ("name", state.Name),
        ("sector", state.Sector),
        ("region", state.Region),
        ("group", state.Description.Group),
        ("tags", state.Description.Tags.Count == 0 ? null : string.Join(", ", state.Description.Tags)),
        ("peer", state.Description.Peer ? "true" : "false"),
        ("closed", state.Description.Closed ? "true" : "false"),
        ("exposure", state.Description.Exposure?.ToString(CultureInfo.InvariantCulture)),
        ("failed_on", state.FailedOn?.ToString("O", null)),
        ("statement_name", statement?.Name),
        ("statement_sector", statement?.Sector),
    ];

    internal static IEnumerable<ItemChange> ItemChanges(Statement? before, Statement? after)
    {
        var oldColumns = ColumnsOf(before);
        var newColumns = ColumnsOf(after);
        return
            from period in oldColumns.Keys.Union(newColumns.Keys).OrderDescending()
            let was = oldColumns.GetValueOrDefault(period, Amounts.Empty)
            let now = newColumns.GetValueOrDefault(period, Amounts.Empty)
            from item in Item.All.ToArray()
            where was[item] != now[item] || was.MonthsOf(item) != now.MonthsOf(item)
            select new ItemChange(item.Id, period, was[item], now[item], SpanOf(was, item), SpanOf(now, item));
    }

    private static int? SpanOf(Amounts amounts, Item item)
    {
        var months = amounts.MonthsOf(item);
        return months > 0 ? months : null;
    }

    /// <summary>The statement's own amounts and its comparatives, by quarter.</summary>
    private static Dictionary<Quarter, Amounts> ColumnsOf(Statement? statement)
    {
        var columns = new Dictionary<Quarter, Amounts>();
        if (statement is null)
            return columns;

        foreach (var comparative in statement.Comparatives)
            columns[comparative.Period] = comparative.Amounts;
        columns[statement.Period] = statement.Amounts;
        return columns;
    }
}
