using Monitoring.Analysis.Currencies;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;

namespace Monitoring.Import.Rates;

/// <summary>How a table states its rates.</summary>
/// <param name="Base">The currency against which all the others are quoted.</param>
/// <param name="IsInverse">True if a rate is units of the other currency for one of the base, and false if it is the reverse.</param>
internal sealed record Quotation(string Base, bool IsInverse)
{
    public static Quotation EuropeanCentralBank { get; } = new("EUR", IsInverse: true);

    public static Quotation NationalBank { get; } = new("UAH", IsInverse: false);
}

/// <summary>A rate and the place where a file gives it.</summary>
/// <param name="Rate">For one unit. It is as the table states it until it has been crossed, and then in the home currency.</param>
internal readonly record struct Quote(DateOnly Date, string Currency, decimal Rate, string File, int Row)
{
    public DatedRate AsDatedRate => new(Date, Currency, Rate);

    public Problem ToProblem(Severity severity, string code, UserMessage message) =>
        new(severity, code, message) { File = File, Row = Row };
}
