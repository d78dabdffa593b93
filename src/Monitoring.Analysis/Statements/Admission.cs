using Monitoring.Analysis.Checks;

namespace Monitoring.Analysis.Statements;

public enum Outcome
{
    Accepted,
    Restated,
    Unchanged,
    Refused,
    Withdrawn,

    /// <summary>It counts only once a reviewer has approved it. Only the platform gives this.</summary>
    Pending,
}

/// <param name="Statement">
/// What must now be in force for the period; null if nothing changes. With <see cref="Outcome.Unchanged"/> it is set only when the
/// same figures came with another name, sector or region.
/// </param>
public sealed record Decision(Outcome Outcome, Statement? Statement, IReadOnlyList<Finding> Findings);

/// <summary>Decides what a filing does to a ledger. Files, imports and single statements all come through here.</summary>
public static class Admission
{
    /// <param name="homeCurrency">The currency of a filing that names none.</param>
    public static Decision Decide(Filing filing, Ledger ledger, string homeCurrency, DateOnly today)
    {
        var stored = ledger[filing.Statement.Period];
        var statement = Labelled(
            Merge(filing, stored), filing.Statement.Currency ?? homeCurrency, Labels.Tidy(filing.Statement.Name) ?? stored?.Name,
            Labels.Tidy(filing.Statement.Sector) ?? stored?.Sector, Labels.Tidy(filing.Statement.Region) ?? stored?.Region);

        var findings = new List<Finding>();
        Refusals.Collect(filing, statement, ledger, today, findings);
        if (findings.Count > 0)
            return new(Outcome.Refused, null, findings);

        // Only statutory forms give the sums of lines, so the same figures from anywhere else leave the stored sums in force.
        if (stored is not null && stored.IsRepeatedWithoutLineSumsBy(statement))
            statement = statement with { Amounts = stored.Amounts, Comparatives = stored.Comparatives };

        if (stored is not null && stored.HasSameFigures(statement))
            return new(Outcome.Unchanged, stored.HasSameLabels(statement) ? null : statement, []);

        // Its sender was told of any faults when these figures first came.
        if (stored is not null && statement.OnlyAddsNewItemsTo(stored))
            return new(Outcome.Restated, statement, []);

        StatementChecks.Collect(statement, ledger, filing.Unit, findings);
        return new(stored is null ? Outcome.Accepted : Outcome.Restated, statement, findings);
    }

    private static Statement Labelled(Statement statement, string currency, string? name, string? sector, string? region) =>
        statement.Currency == currency && statement.Name == name && statement.Sector == sector && statement.Region == region
            ? statement
            : statement with { Currency = currency, Name = name, Sector = sector, Region = region };

    private static Statement Merge(Filing filing, Statement? stored)
    {
        if (filing.Covers is not { } covered || stored is null)
            return filing.Statement;

        var comparatives = stored.Comparatives.Concat(filing.Statement.Comparatives).Select(column => column.Period).Distinct().Order()
            .Select(period => new Comparative(period, Column(stored, period).Replacing(covered.Contains, Column(filing.Statement, period))))
            .Where(column => column.Amounts.Count > 0);
        return stored with
        {
            Amounts = stored.Amounts.Replacing(covered.Contains, filing.Statement.Amounts),
            Comparatives = [.. comparatives],
        };
    }

    private static Amounts Column(Statement statement, Quarter period) =>
        statement.Comparatives.FirstOrDefault(column => column.Period == period)?.Amounts ?? Amounts.Empty;
}
