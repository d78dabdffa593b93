using System.Text.Json.Serialization;
using Monitoring.Analysis.Rules;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Alerting.Rules;

/// <summary>When statements are due. The answer of <c>GET /calendar</c> can be edited and sent back as it is.</summary>
/// <param name="DaysAfterQuarter">Days allowed after the first three quarters of a year.</param>
/// <param name="DaysAfterYear">Days allowed after a year.</param>
/// <param name="Frequency">How often enterprises file.</param>
/// <param name="Enterprises">Those that file at another frequency, by code.</param>
/// <param name="Version">In a request, the version that was edited, or 0 if there was no calendar. Without it, any is replaced.</param>
[SchemaName("FilingCalendar")]
public sealed record VersionedCalendar(
    [property: JsonRequired] int DaysAfterQuarter,
    [property: JsonRequired] int DaysAfterYear,
    Frequency Frequency = Frequency.Quarterly,
    IReadOnlyDictionary<string, Frequency>? Enterprises = null,
    long? Version = null)
{
    internal static VersionedCalendar Of(FilingCalendar calendar, long version) =>
        new(calendar.DaysAfterQuarter, calendar.DaysAfterYear, calendar.Frequency, calendar.Enterprises, version);

    internal FilingCalendar ToCalendar() => new(DaysAfterQuarter, DaysAfterYear, Frequency, Enterprises);
}
