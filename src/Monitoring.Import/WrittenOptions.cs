using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Serialization;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Import.Values;

namespace Monitoring.Import;

/// <param name="Option">Its name on the command line, without dashes, and in the API.</param>
[method: JsonConstructor]
public sealed record OptionFault(string Option, string Message)
{
    public OptionFault(string option, UserMessage message) : this(option, message.Text)
    {
        UserMessage = message;
    }

    /// <inheritdoc cref="Finding.UserMessage"/>
    [JsonIgnore]
    public UserMessage? UserMessage
    {
        get => field?.Text == Message ? field : null;
        init;
    }

    /// <inheritdoc cref="Finding.Equals(Finding)"/>
    public bool Equals(OptionFault? other) => other is not null && Option == other.Option && Message == other.Message;

    public override int GetHashCode() => HashCode.Combine(Option, Message);
}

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
            Flows = Word(Flows) switch
            {
                "ytd" => FlowSpan.Ytd,
                "quarter" => FlowSpan.Quarter,
                "year" => FlowSpan.Year,
                _ => null,
            },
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
        fault = Check("flows", Flows, options.Flows, UserMessage.Of("expected-flows", "ytd or quarter, or year for twelve months"))
            ?? Check("unit", Unit, options.Unit, UserMessage.Of("expected-unit", "a number above 0, such as 1000"))
            ?? Check(
                "currency", Currency, currency, UserMessage.Of("expected-currency", "a three-letter code such as UAH"))
            ?? Check(
                "unit", measure?.Currency is null ? null : Unit, inUnit == options.Currency ? inUnit : null,
                UserMessage.Of("expected-unit-without-currency", "a number such as 1000, with the currency given apart"))
            ?? Check(
                "period", Period, options.Period,
                UserMessage.Of("expected-period", "a period such as 2024Q1, 2024 or 2024-03-31"))
            ?? Check(
                "decimal", DecimalMark, options.DecimalMark, UserMessage.Of("expected-decimal-mark", "point or comma"));
        return fault is null;
    }

    private static string? Word(string? text) => Labels.Tidy(text)?.ToLowerInvariant();

    private static Measure? MeasureOf(string text)
    {
        var measure = Numbers.Parse(text, null, out var number) == NumberKind.Number ? new(number, null) : Units.Named(text);
        return measure?.Unit is > 0 and <= Units.Largest ? measure : null;
    }

    private static OptionFault? Check(string option, string? written, object? parsed, UserMessage expected) =>
        Labels.Tidy(written) is null || parsed is not null
            ? null
            : new(option, UserMessage.Of("bad-option", $"{option} must be {expected}, not '{Excerpt.Of(written)}'."));
}
