using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis;
using Monitoring.Analysis.Covenants;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Alerting.Covenants;

public sealed record ComplianceRow(CovenantView Covenant, CovenantResult Test);

/// <summary>One lender's covenants that are tested in the quarter, the worst first.</summary>
/// <param name="Lender">Null for the covenants that name none.</param>
public sealed record LenderCompliance(string? Lender, IReadOnlyList<ComplianceRow> Rows)
{
    /// <summary>False if any is breached and not waived. Otherwise null if any is untestable, and true if none is.</summary>
    public bool? Complies
    {
        get
        {
            if (Count(CovenantState.Breached) > 0)
                return false;
            return Count(CovenantState.Untestable) > 0 ? null : true;
        }
    }

    public int Count(CovenantState state) => Rows.Count(row => row.Test.State == state);
}

/// <summary>What each lender is told of a quarter.</summary>
/// <param name="Lenders">By name. Names that differ only in letter case are one lender.</param>
/// <param name="Periods">The quarters in which any of the covenants has a test, oldest first.</param>
public sealed record Compliance(Quarter Period, IReadOnlyList<LenderCompliance> Lenders, IReadOnlyList<Quarter> Periods)
{
    private enum Format
    {
        Json,
        Csv,
        Xlsx,
    }

    /// <param name="format">json, csv or xlsx.</param>
    public static async Task<IResult> HandleAsync(
        Quarter period, [AsParameters] CovenantFilter filter, Requires<Can.Read> access, ScoreReader scores, CovenantReader reader,
        CancellationToken cancellation, [FromQuery(Name = "as_of")] AsOf? asOf = null, string? format = null)
    {
        var caller = access.Check();
        var chosenFormat = Parameters.Choice<Format>("format", format);
        var compliance = await GetAsync(period, filter, caller, scores, reader, cancellation, asOf);
        return chosenFormat switch
        {
            Format.Csv => ComplianceExport.Csv(compliance),
            Format.Xlsx => ComplianceExport.Workbook(compliance),
            _ => TypedResults.Ok(compliance),
        };
    }

    public static async Task<Compliance> GetAsync(
        Quarter period, CovenantFilter filter, Requires<Can.Read> access, ScoreReader scores, CovenantReader reader,
        CancellationToken cancellation, AsOf? asOf = null)
    {
        var caller = access.Check();
        await using var snapshot = await scores.OpenAsync(caller.Tenant, asOf, cancellation);
        var covenants = await reader.WhereAsync(snapshot, covenant => filter.Matches(covenant, caller), cancellation);
        return Of(covenants, period);
    }

    internal static Compliance Of(IReadOnlyList<TestedCovenant> covenants, Quarter period)
    {
        var lenders = RowsOf(covenants, period)
            .GroupBy(row => row.Covenant.Lender, StringComparer.OrdinalIgnoreCase)
            .OrderBy(rows => rows.Key is null)
            .ThenBy(rows => rows.Key, StringComparer.InvariantCultureIgnoreCase)
            .Select(rows => new LenderCompliance(rows.Key, [.. rows]));
        var periods = covenants.SelectMany(covenant => covenant.Tests).Select(test => test.Period).Distinct();
        return new(period, [.. lenders], [.. periods.Order()]);
    }

    /// <summary>The covenants that are tested in the quarter, nearest to breach first.</summary>
    internal static IEnumerable<ComplianceRow> RowsOf(IEnumerable<TestedCovenant> covenants, Quarter period) => covenants
        .Where(covenant => covenant.Terms.IsTestedIn(period))
        .Select(covenant => new ComplianceRow(CovenantView.Of(covenant), covenant.TestIn(period)!))
        .OrderBy(row => CovenantOrder.RankOf(row.Test))
        .ThenBy(row => CovenantOrder.HeadroomOf(row.Test));
}
