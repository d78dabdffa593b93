using JasperFx.Events;
using Monitoring.Analysis;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Reports.History;

/// <summary>One item as reported, in currency units. Null is not given.</summary>
/// <param name="Period">The statement's own, or that of one of its comparative columns.</param>
/// <param name="MonthsBefore">The span of a flow.</param>
public sealed record ItemChange(string Id, Quarter Period, decimal? Before, decimal? After, int? MonthsBefore, int? MonthsAfter);

/// <param name="Field">One of the enterprise's fields; or statement_name or statement_sector, as the statement has them.</param>
public sealed record LabelChange(string Field, string? Before, string? After);

/// <summary>One event of an enterprise, and what it changed.</summary>
/// <param name="Number">Its place in the enterprise's history, from 1.</param>
/// <param name="Event">Its stored name, such as <c>statement_restated</c>.</param>
/// <param name="Import">The import that brought it, if any.</param>
public sealed record HistoryEntry(
    long Number, string Event, DateTimeOffset RecordedAt, Author By, Guid? Import, Quarter? Period, IReadOnlyList<ItemChange> Items,
    IReadOnlyList<LabelChange> Labels)
{
    /// <summary>
    /// For a restatement: its quarter's verdicts with the old figures and the new, among the peers and rules of that instant.
    /// </summary>
    public IReadOnlyDictionary<string, ScoreChange>? Scores { get; init; }

    internal static HistoryEntry Of(EnterpriseState before, IEvent recorded, EnterpriseState after)
    {
        Quarter? period = recorded.Data switch
        {
            StatementSubmitted submitted => submitted.Statement.Period,
            StatementRestated restated => restated.Statement.Period,
            StatementRelabelled relabelled => relabelled.Period,
            StatementWithdrawn withdrawn => withdrawn.Period,
            _ => null,
        };
        var (old, now) = period is { } quarter ? (before.Ledger[quarter], after.Ledger[quarter]) : default;
        var labels = LabelsOf(before, old).Zip(LabelsOf(after, now), (was, @is) => new LabelChange(was.Field, was.Value, @is.Value));
        var cause = (Recorded)recorded.Data;
        return new(
            recorded.Version, recorded.EventTypeName, AsOf.Of(recorded).Time, cause.By, cause.Import, period, [.. Changes(old, now)],
            [.. labels.Where(change => change.Before != change.After)]);
    }

    private static (string Field, string? Value)[] LabelsOf(EnterpriseState state, Statement? statement) =>
    [
        ("name", state.Name), ("sector", state.Sector), ("group", state.Description.Group),
        ("tags", state.Description.Tags.Count == 0 ? null : string.Join(", ", state.Description.Tags)),
        ("peer", state.Description.Peer ? "true" : "false"), ("closed", state.Description.Closed ? "true" : "false"),
        ("failed_on", state.FailedOn?.ToString("O", null)), ("statement_name", statement?.Name), ("statement_sector", statement?.Sector),
    ];

    private static IEnumerable<ItemChange> Changes(Statement? before, Statement? after)
    {
        var (old, now) = (Columns(before), Columns(after));
        return
            from period in old.Keys.Union(now.Keys).OrderDescending()
            let was = old.GetValueOrDefault(period, Amounts.Empty)
            let @is = now.GetValueOrDefault(period, Amounts.Empty)
            from item in Item.All.ToArray()
            where was[item] != @is[item] || was.MonthsOf(item) != @is.MonthsOf(item)
            select new ItemChange(item.Id, period, was[item], @is[item], Span(was, item), Span(@is, item));
    }

    private static int? Span(Amounts amounts, Item item) => amounts.MonthsOf(item) is > 0 and var months ? months : null;

    private static Dictionary<Quarter, Amounts> Columns(Statement? statement)
    {
        var columns = new Dictionary<Quarter, Amounts>();
        foreach (var column in statement?.Comparatives.Append(new(statement.Period, statement.Amounts)) ?? [])
            columns[column.Period] = column.Amounts;
        return columns;
    }
}
