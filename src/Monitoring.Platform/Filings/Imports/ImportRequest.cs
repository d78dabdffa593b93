using Microsoft.AspNetCore.Mvc;
using Monitoring.Import;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Filings.Imports;

/// <summary>The reading options supply what a file lacks; what a file says for itself wins.</summary>
/// <param name="Flows">ytd, quarter or year: the span of the flows.</param>
/// <param name="Unit">What an amount of 1 stands for, such as 1000.</param>
/// <param name="Period">In any spelling that a file may use: 2024Q1, 2024, 2024-03-31.</param>
/// <param name="Peer">The enterprises that this registers only fill cohorts, and are not watched.</param>
/// <param name="DecimalMark">point or comma, where 1,234 could be read both ways.</param>
/// <param name="DryRun">Only report what the import would do.</param>
public sealed record ImportRequest(
    [FromQuery(Name = "flows")] string? Flows = null,
    [FromQuery(Name = "unit")] string? Unit = null,
    [FromQuery(Name = "currency")] string? Currency = null,
    [FromQuery(Name = "enterprise")] string? Enterprise = null,
    [FromQuery(Name = "period")] string? Period = null,
    [FromQuery(Name = "peer")] bool Peer = false,
    [FromQuery(Name = "sector")] string? Sector = null,
    [FromQuery(Name = "decimal")] string? DecimalMark = null,
    [FromQuery(Name = "dry_run")] bool DryRun = false)
{
    internal Answer<ReadOptions> OptionsFor(Caller caller)
    {
        if (Peer && !caller.Role.Has(Permission.Analyse))
            return Failure.Forbidden("submitter-cannot-mark-peers", "A submitter cannot mark enterprises as peers.");

        var written = new WrittenOptions(Flows, Unit, Currency, Enterprise, Period, DecimalMark, Sector);
        if (!written.TryParse(out var options, out var fault))
            return Failure.Invalid(fault.Option, fault.UserMessage!);
        return options;
    }
}
