using System.Diagnostics.CodeAnalysis;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Values;

namespace Monitoring.Import;

/// <param name="Option">Its name on the command line, without dashes, and in the API.</param>
public sealed record OptionFault(string Option, string Message);

/// <summary>The reading options as a person typed them, so that the command line, the API and the pages take the same spellings.</summary>
public sealed record WrittenOptions(
    string? Flows = null, string? Unit = null, string? Currency = null, string? Enterprise = null, string? Period = null,
    string? DecimalMark = null, string? Sector = null)
{
    public bool TryParse([NotNullWhen(true)] out ReadOptions? options, [NotNullWhen(false)] out OptionFault? fault)
    {
        var period = Labels.Tidy(Period) is { } written ? Periods.Parse(written) : null;
        var measure = Word(Unit) is { } unit ? MeasureOf(unit) : null;
        var currency = Labels.Tidy(Currency) is { } text && Codes.Currency(text) is var code && Labels.IsCurrency(code) ? code : null;
        var inUnit = measure?.Currency is { } named ? Measure.Settle(named, currency) : currency;
        options = new()
        {
            Flows = Word(Flows) switch { "ytd" => FlowSpan.Ytd, "quarter" => FlowSpan.Quarter, _ => null },
            Unit = measure?.Unit,
            Currency = currency ?? inUnit,
            Enterprise = Labels.Tidy(Enterprise),
            Sector = Labels.Tidy(Sector) is { } sector ? Codes.Sector(sector) : null,
            Period = period?.Quarter,
            PeriodMonths = period?.Months,
            DecimalMark = Word(DecimalMark) switch
            {
                "point" or "." => Import.DecimalMark.Point,
                "comma" or "," => Import.DecimalMark.Comma,
                _ => null,
            },
        };
        fault = Check("flows", Flows, options.Flows, "ytd or quarter")
            ?? Check("unit", Unit, options.Unit, "a number above 0, such as 1000")
            ?? Check("currency", Currency, currency, "a three-letter code such as UAH")
            ?? Check("unit", measure?.Currency is null ? null : Unit, inUnit == options.Currency ? inUnit : null,
                "a number such as 1000, with the currency given apart")
            ?? Check("period", Period, options.Period, "a period such as 2024Q1, 2024 or 2024-03-31")
            ?? Check("decimal", DecimalMark, options.DecimalMark, "point or comma");
        return fault is null;
    }

    private static string? Word(string? text) => Labels.Tidy(text)?.ToLowerInvariant();

    private static Measure? MeasureOf(string text)
    {
        var measure = Numbers.Parse(text, null, out var number) == NumberKind.Number ? new(number, null) : Units.Named(text);
        return measure?.Unit is > 0 and <= Units.Largest ? measure : null;
    }

    private static OptionFault? Check(string option, string? written, object? parsed, string expected) =>
        Labels.Tidy(written) is null || parsed is not null
            ? null
            : new(option, $"{option} must be {expected}, not '{Excerpt.Of(written)}'.");
}
