using System.Collections;
using System.Globalization;
using System.Text.Json.Serialization;
using Monitoring.Analysis.Figures;

namespace Monitoring.Analysis.Messages;

public enum ArgumentKind
{
    /// <summary>Shown as it is in every language: a user's words, a code, a field's name.</summary>
    Text,

    /// <summary>Its text has a point before decimals, and commas between thousands if they are to be grouped.</summary>
    Number,

    /// <summary>An item, a derived figure, a ratio or a method. Its value is the id.</summary>
    Name,

    /// <summary>Ids joined by signs: <c>cash + receivables</c>.</summary>
    Formula,
    Quarter,

    /// <summary>Its value is in ISO 8601.</summary>
    Date,

    /// <summary>An instant. Its value is in ISO 8601.</summary>
    Time,
    List,
    Message,

    /// <summary>Its value is the amount, a space, and the currency's code.</summary>
    Money,
}

/// <summary>A value in a <see cref="UserMessage"/>, with its kind, so that a page need not guess from the text how to show it.</summary>
/// <param name="Text">As the English has it.</param>
public sealed record MessageArgument(ArgumentKind Kind, string Text)
{
    /// <summary>For the kinds whose text is not enough.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Value { get; init; }

    /// <summary>The entries of a list.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<MessageArgument>? Entries { get; init; }

    /// <summary>A message within the message.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public UserMessage? Message { get; init; }

    /// <param name="english">How the English names it, if not by its id.</param>
    public static MessageArgument Name(string id, string? english = null) => new(ArgumentKind.Name, english ?? id) { Value = id };

    public static MessageArgument Money(double amount, string currency) =>
        new(ArgumentKind.Money, AmountWording.Short(amount, currency)) { Value = $"{Invariant(amount, "R")} {currency}" };

    public static MessageArgument Formula(string formula) => new(ArgumentKind.Formula, formula);

    /// <param name="separator">What the English has between the entries.</param>
    public static MessageArgument List(IEnumerable values, string separator = ", ")
    {
        var entries = values.Cast<object?>().Select(value => From(value)).ToArray();
        return new(ArgumentKind.List, string.Join(separator, entries.Select(entry => entry.Text))) { Entries = entries };
    }

    /// <summary>Takes the kind from the value's type. A sequence becomes a list with commas, and null becomes empty text.</summary>
    public static MessageArgument From<T>(T value, string? format = null) => value switch
    {
        null => new(ArgumentKind.Text, ""),
        string text => new(ArgumentKind.Text, LongText.Shorten(text)),
        MessageArgument argument => argument,
        UserMessage message => new(ArgumentKind.Message, message.Text) { Message = message },
        int or long or double or decimal => new(ArgumentKind.Number, Invariant(value, format)),
        Figure figure => Name(figure.Id),
        Term term => Formula(term.ToString()),
        Quarter quarter => new(ArgumentKind.Quarter, quarter.ToString()),
        DateOnly date => new(ArgumentKind.Date, Invariant(date, format)) { Value = Invariant(date, "O") },
        DateTimeOffset time => new(ArgumentKind.Time, Invariant(time, format)) { Value = Invariant(time, "O") },
        DateTime time => new(ArgumentKind.Time, Invariant(time, format)) { Value = Invariant(time, "O") },
        IEnumerable values => List(values),
        _ => new(ArgumentKind.Text, Invariant(value, format)),
    };

    public bool Equals(MessageArgument? other) =>
        other is not null && Kind == other.Kind && Text == other.Text && Value == other.Value && Message == other.Message
        && (Entries ?? []).SequenceEqual(other.Entries ?? []);

    public override int GetHashCode() => HashCode.Combine(Kind, Text);

    public override string ToString() => Text;

    private static string Invariant<T>(T value, string? format) =>
        value is IFormattable formattable ? formattable.ToString(format, CultureInfo.InvariantCulture) : $"{value}";
}
