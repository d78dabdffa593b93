using Monitoring.Import.Exports;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Files;
using Monitoring.Platform.Scoring.Cohorts;
using Monitoring.Platform.Scoring.ReadModels;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Platform.Scoring.Assessments;

/// <summary>Streams the score table as an Excel workbook.</summary>
internal static class ScoreWorkbook
{
    public static Download Of(ScoreQuery query, Caller caller, ScoreReader scores) =>
        new("scores.xlsx", SheetWriter.ContentType, (output, cancellation) => WriteAsync(output, query, caller, scores, cancellation));

    private static async Task WriteAsync(
        Stream output, ScoreQuery query, Caller caller, ScoreReader scores, CancellationToken cancellation)
    {
        await using var snapshot = await scores.OpenAsync(caller.Tenant, query.AsOf, cancellation);

        // A wrong filter throws when the first row is read. That must happen while the response can still become an error.
        await query.RowsAsync(snapshot, caller, after: null, cancellation).AnyAsync(cancellation);

        var codes = query.Enterprise is { } code ? [code] : caller.Enterprises;
        var cohort = snapshot.Engine.CohortNamed(query.Cohort);
        var enterprises = await snapshot.EnterprisesAsync(new EnterpriseFilter(codes, Cohort: cohort), cancellation);
        var names = enterprises.ToDictionary(enterprise => enterprise.Code, enterprise => enterprise.Name);

        var rows = query.RowsAsync(snapshot, caller, after: null, cancellation);
        await ScoreSheet.WriteAsync(output, query.TableFor(snapshot.Engine), rows, names.GetValueOrDefault, cancellation);
    }
}
