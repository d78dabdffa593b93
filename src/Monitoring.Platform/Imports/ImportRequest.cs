using Microsoft.AspNetCore.Mvc;
using Monitoring.Analysis;
using Monitoring.Analysis.Statements;
using Monitoring.Import;
using Monitoring.Platform.Access;
using Monitoring.Platform.Api;

namespace Monitoring.Platform.Imports;

/// <summary>The first five supply what a file lacks; what a file says for itself wins.</summary>
/// <param name="Flows">ytd or quarter: the span of the flows.</param>
/// <param name="Peer">The enterprises that this registers only fill cohorts, and are not watched.</param>
public sealed record ImportRequest(
    [FromQuery(Name = "flows")] string? Flows = null,
    [FromQuery(Name = "unit")] decimal? Unit = null,
    [FromQuery(Name = "currency")] string? Currency = null,
    [FromQuery(Name = "enterprise")] string? Enterprise = null,
    [FromQuery(Name = "period")] Quarter? Period = null,
    [FromQuery(Name = "peer")] bool Peer = false)
{
    internal Answer<ReadOptions> OptionsFor(Caller caller)
    {
        var currency = Labels.Tidy(Currency)?.ToUpperInvariant();
        if (Peer && !caller.Role.Has(Permission.Analyse))
            return Failure.Forbidden("A submitter cannot mark enterprises as peers.");
        if (Unit <= 0)
            return Failure.Invalid("unit", "unit must be above 0.");
        if (currency is not null && !Labels.IsCurrency(currency))
            return Failure.Invalid("currency", "currency must be a three-letter code such as UAH.");
        return new ReadOptions
        {
            Flows = Parameters.Choice<FlowSpan>("flows", Flows),
            Unit = Unit,
            Currency = currency,
            Enterprise = Labels.Tidy(Enterprise),
            Period = Period,
        };
    }
}
