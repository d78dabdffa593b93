using Marten;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Scoring.ReadModels;

namespace Monitoring.Platform.Alerting.Alerts;

/// <summary>
/// Gives alerts the names that their enterprises have now. An alert stores the name at its raising, which is used only while the
/// enterprise cannot be read, as during a rebuild.
/// </summary>
internal sealed class CurrentNames(Dictionary<string, EnterpriseView> enterprises)
{
    public static async Task<CurrentNames> LoadAsync(IQuerySession session, IEnumerable<Alert> alerts, CancellationToken cancellation)
    {
        string[] codes = [.. alerts.SelectMany(EnterprisesNamedIn).Distinct()];
        var found = codes is [] ? [] : await EnterpriseRows.FindAsync(session, new(codes), cancellation);
        return new(found.ToDictionary(enterprise => enterprise.Code));
    }

    /// <summary>The result is for showing or sending. It must not be stored, since no event has the new names.</summary>
    public Alert Apply(Alert alert)
    {
        if (alert.Enterprise is { } code)
            return alert with { Name = NameOf(code, alert.Name) };

        if (alert.Evidence.Cell is { } cell)
        {
            var largest = cell.Largest.Select(one => one with { Name = NameOf(one.Enterprise, one.Name) });
            return alert with { Evidence = alert.Evidence with { Cell = cell with { Largest = [.. largest] } } };
        }

        var worst = alert.Evidence.Worst.Select(member => member with { Name = NameOf(member.Enterprise, member.Name) });
        return alert with { Evidence = alert.Evidence with { Worst = [.. worst] }, SectorAsWritten = SectorAsWritten(alert) };
    }

    private static IEnumerable<string> EnterprisesNamedIn(Alert alert) => alert switch
    {
        { Enterprise: { } code } => [code],
        { Evidence.Cell: { } cell } => cell.Largest.Select(contributor => contributor.Enterprise),
        _ => alert.Evidence.Worst.Select(member => member.Enterprise),
    };

    /// <summary>An enterprise whose statements were all withdrawn has no name left, and keeps the stored one.</summary>
    private string? NameOf(string code, string? stored) => enterprises.GetValueOrDefault(code)?.Name ?? stored;

    private string? SectorAsWritten(Alert alert) => EnterprisesNamedIn(alert)
        .Select(code => enterprises.GetValueOrDefault(code)?.Sector)
        .FirstOrDefault(sector => string.Equals(sector, alert.Cohort, StringComparison.OrdinalIgnoreCase));
}
