using System.Globalization;
using System.Text.Json;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Tests.Messages;

public sealed class UserMessageTests
{
    private static readonly UserMessage Plain = UserMessage.Of("plain", "No {values} here.");

    [Fact]
    public void The_English_keeps_its_formats_whatever_the_culture()
    {
        CultureInfo.CurrentCulture = new("uk-UA");
        decimal? unknown = null;
        var message = UserMessage.Of("mixed", $"{1234.5m:#,0.00} and {0.25}" + $" on {new DateOnly(2024, 3, 31):O}{unknown}.");
        Assert.Equal("1,234.50 and 0.25 on 2024-03-31.", message.Text);
        Assert.Equal(["1,234.50", "0.25", "2024-03-31", ""], message.Arguments.Select(argument => argument.Text));
    }

    [Fact]
    public void A_plain_literal_has_no_arguments()
    {
        Assert.Equal("No {values} here.", Plain.Text);
        Assert.Empty(Plain.Arguments);
    }

    [Fact]
    public void An_argument_takes_its_kind_from_its_type_and_never_from_its_text()
    {
        ArgumentKind[] kinds =
        [
            ArgumentKind.Text, ArgumentKind.Number, ArgumentKind.Name, ArgumentKind.Formula, ArgumentKind.Quarter,
            ArgumentKind.Date, ArgumentKind.Time, ArgumentKind.List, ArgumentKind.Message,
        ];
        Assert.Equal(kinds, OfEveryKind().Arguments.Select(argument => argument.Kind));
    }

    [Fact]
    public void A_message_read_back_from_JSON_equals_itself()
    {
        var json = JsonSerializer.Serialize(OfEveryKind(), PublicJson.Options);
        var read = JsonSerializer.Deserialize<UserMessage>(json, PublicJson.Options);
        Assert.Equal(OfEveryKind(), read);
        Assert.NotEqual(OfEveryKind() with { Arguments = [] }, read);
    }

    [Fact]
    public void A_finding_has_the_same_JSON_with_a_message_as_with_its_text()
    {
        var finding = new Finding(Severity.Notice, "coarse", Plain, "period");
        var json = JsonSerializer.Serialize(finding, PublicJson.Options);
        Assert.Equal("""{"severity":"notice","code":"coarse","message":"No {values} here.","field":"period","value":null}""", json);
        Assert.Equal(finding, JsonSerializer.Deserialize<Finding>(json, PublicJson.Options));
    }

    [Fact]
    public void A_finding_whose_text_is_replaced_drops_its_message()
    {
        var finding = new Finding(Severity.Notice, "coarse", Plain);
        Assert.Equal(Plain, (finding with { Field = "period" }).UserMessage);
        Assert.Null((finding with { Message = "Something else." }).UserMessage);
    }

    private static UserMessage OfEveryKind()
    {
        var text = "1,234";
        Item[] items = [Item.Cash, Item.Equity];
        return UserMessage.Of(
            "every-kind",
            $"{text} {12} {Item.Cash} {Item.Cash + Item.Equity} {new Quarter(2024, 1)} "
            + $"{new DateOnly(2024, 3, 31):O} {DateTimeOffset.UnixEpoch:u} {items} {Plain}");
    }
}
