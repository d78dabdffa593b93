using System.Globalization;
using System.Text;
using Microsoft.Extensions.Localization;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;
using Monitoring.Analysis;
using Monitoring.Analysis.Messages;

namespace Monitoring.Web.Text;

/// <summary>
/// Words a <see cref="UserMessage"/> in the reader's language, from <c>UserMessages.uk.resx</c>. English readers get the API's text,
/// except where that names a flag of the command line: <c>UserMessages.resx</c> names the page's field in its place.
/// </summary>
public sealed class UserMessages(IStringLocalizer<UserMessages> localizer)
{
    /// <summary>One serves every reader, since the language is that of the current culture.</summary>
    public static UserMessages Shared { get; } = new(new StringLocalizer<UserMessages>(
        new ResourceManagerStringLocalizerFactory(Options.Create(new LocalizationOptions()), NullLoggerFactory.Instance)));

    /// <summary>Null if the reader's language lacks the message, or a message within it.</summary>
    public string? Word(UserMessage message)
    {
        var template = localizer[message.Code];
        if (template.ResourceNotFound)
            return IsUkrainian ? null : WithoutIds(message.Text, message.Arguments);

        // A stored message may come from a release in which the sentence had fewer arguments.
        var format = CompositeFormat.Parse(template.Value);
        if (format.MinimumArgumentCount > message.Arguments.Count)
            return null;

        object?[] arguments = [.. message.Arguments.Select(Word)];
        if (arguments.Contains(null))
            return null;

        // An abbreviation at the end of a sentence shares its full stop.
        return string.Format(CultureInfo.CurrentCulture, format, arguments).Replace(" тис..", " тис.", StringComparison.Ordinal);
    }

    /// <param name="text">What to give if there is no message, or no wording of it.</param>
    public string Word(UserMessage? message, string text) => message is null ? text : Word(message) ?? text;

    /// <summary>The API's English follows an item's name with its id, which means nothing to the reader of a page.</summary>
    private static string WithoutIds(string text, IEnumerable<MessageArgument> arguments)
    {
        foreach (var argument in arguments)
        {
            text = argument is { Kind: ArgumentKind.Name, Value: { } id }
                ? text.Replace($"' ({id})", "'", StringComparison.Ordinal)
                : WithoutIds(text, argument.Entries ?? argument.Message?.Arguments ?? []);
        }

        return text;
    }

    private string? Word(MessageArgument argument) => argument switch
    {
        _ when !IsUkrainian => argument.Text,
        { Kind: ArgumentKind.Number } => Number(argument.Text),
        { Kind: ArgumentKind.Name, Value: { } id } => $"«{Names.Of(id)}»",
        { Kind: ArgumentKind.Formula } => Names.Formula(argument.Text),
        { Kind: ArgumentKind.Quarter } when Quarter.TryParse(argument.Text, out var period) => Show.Period(period),
        { Kind: ArgumentKind.Date, Value: { } day } => Show.Day(DateOnly.Parse(day, CultureInfo.InvariantCulture)),
        { Kind: ArgumentKind.Time, Value: { } time } => Instant(time),
        { Kind: ArgumentKind.Money, Value: { } money } when money.Split(' ') is [var amount, var currency] =>
            Show.Money(double.Parse(amount, CultureInfo.InvariantCulture), currency),
        { Kind: ArgumentKind.List, Entries: { } entries } => List(entries),
        { Kind: ArgumentKind.Message, Message: { } message } => Word(message),
        _ => argument.Text,
    };

    private string? List(IReadOnlyList<MessageArgument> entries)
    {
        var worded = entries.Select(Word).ToList();
        return worded.Contains(null) ? null : string.Join(", ", worded);
    }

    /// <summary>Only the separators change, so a year or a line code is never grouped, and no digit is rounded away.</summary>
    private static string Number(string invariant) => invariant
        .Replace(',', '\u00A0')
        .Replace(".", CultureInfo.CurrentCulture.NumberFormat.NumberDecimalSeparator, StringComparison.Ordinal);

    private static string Instant(string iso)
    {
        var time = DateTimeOffset.Parse(iso, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal);
        return time.UtcDateTime.ToString("d MMM yyyy, HH:mm:ss 'UTC'", CultureInfo.CurrentCulture);
    }
}
