using System.Text.Json.Serialization;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Rules;

public enum Frequency
{
    Quarterly,
    Yearly,
}

/// <param name="Due">The last day on which it is in time.</param>
public sealed record Deadline(Quarter Period, DateOnly Due);

/// <summary>When statements are due.</summary>
/// <param name="DaysAfterQuarter">Days allowed after the first three quarters of a year.</param>
/// <param name="DaysAfterYear">Days allowed after a year.</param>
/// <param name="Frequency">How often enterprises file.</param>
/// <param name="Enterprises">Those that file at another frequency, by code.</param>
public sealed record FilingCalendar(
    [property: JsonRequired] int DaysAfterQuarter,
    [property: JsonRequired] int DaysAfterYear,
    Frequency Frequency = Frequency.Quarterly,
    IReadOnlyDictionary<string, Frequency>? Enterprises = null)
{
    private const int MaxDays = 730;

    public Finding? Fault() => this switch
    {
        { DaysAfterQuarter: < 0 or > MaxDays } => OutOfRange("days_after_quarter"),
        { DaysAfterYear: < 0 or > MaxDays } => OutOfRange("days_after_year"),
        _ =>
            Enterprises?.Keys.Select(Labels.CheckCode).OfType<Finding>().Select(bad => bad with { Field = "enterprises" }).FirstOrDefault(),
    };

    /// <summary>Every statement that should follow those filed, without end.</summary>
    /// <param name="filed">The enterprise's periods, oldest first; at least one.</param>
    public IEnumerable<Deadline> After(string enterprise, IReadOnlyList<Quarter> filed)
    {
        var yearly = (Enterprises?.TryGetValue(enterprise, out var own) == true ? own : Frequency) == Frequency.Yearly;

        // Two statements a year apart show when a yearly filer's year ends; otherwise it is the calendar's.
        var yearEnd = yearly && filed is [.., var earlier, var later] && later - earlier == 4 ? later.Number : 4;
        for (var period = filed[^1] + 1; ; period += 1)
        {
            if (period.Number == yearEnd || !yearly)
                yield return new(period, period.LastDay.AddDays(period.Number == yearEnd ? DaysAfterYear : DaysAfterQuarter));
        }
    }

    private static Finding OutOfRange(string field) => new(
        Severity.Refused, "invalid",
        UserMessage.Of("days-out-of-range", $"{field} must be from 0 to {MaxDays}."),
        field);
}
