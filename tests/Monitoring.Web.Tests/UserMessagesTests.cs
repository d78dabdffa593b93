using System.Globalization;
using System.Net;
using System.Text;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Web;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Statements;
using Monitoring.Import;
using Monitoring.Web.Controls;
using Monitoring.Web.Text;

namespace Monitoring.Web.Tests;

public sealed class UserMessagesTests
{
    private const string Header = "enterprise,period,total_assets,current_assets,equity,current_liabilities,inventories";

    [Theory]
    [InlineData("A,2024Q1,9000,5000,4000,2000,-1234.5", "«Запаси»: від’ємне значення -1\u00A0234,5.")]
    [InlineData("A,2024Q1,9000,5000,,2000,1", "Не подано обов’язкову статтю «Власний капітал».")]
    [InlineData("A,2031Q2,9000,5000,4000,2000,1", "Період 2\u00A0кв.\u00A02031 ще не закінчився.")]
    [InlineData("A,2024Q1,9000,5000,4000,2000,cash + 1.5", "«cash + 1.5» — не число. Якщо сума невідома, залиште клітинку порожньою.")]
    public void A_problem_has_the_readers_names_and_numbers_and_quotes_the_file_as_written(string row, string expected)
    {
        Assert.Equal(expected, Word("uk-UA", ProblemOf(row)));
    }

    [Fact]
    public void An_amount_has_the_digits_and_the_unit_of_its_file()
    {
        var message = ProblemOf("A,2024Q1,9000,5000,4000,2000,-12,1000", $"{Header},unit");
        Assert.Equal("«Запаси»: від’ємне значення -12 тис.", Word("uk-UA", message));
    }

    [Fact]
    public void A_message_within_a_message_is_translated_too()
    {
        var fault = Assert.Single(PolicyJson.Read("""{"financial_potential": {"tail": 5}}"""u8.ToArray()).Findings);
        Assert.Equal(
            "financial_potential.tail: має бути від 0 до 0,25, а вказано 5. Це частка: 0,05 означає 5%.",
            Word("uk-UA", fault.UserMessage!));
    }

    [Fact]
    public void An_English_reader_gets_the_text_of_the_API_without_its_ids()
    {
        var message = ProblemOf("A,2024Q1,9000,5000,4000,2000,-1234.5");
        Assert.Equal("'Inventories' (inventories) is negative: -1,234.5.", message.Text);
        Assert.Equal("'Inventories' is negative: -1,234.5.", Word("en-GB", message));
    }

    [Fact]
    public void A_message_that_cannot_be_translated_whole_is_not_translated()
    {
        var unknown = UserMessage.Of("no-such-code", "Nobody has translated this.");
        Assert.Null(Word("uk-UA", unknown));
        Assert.Null(Word("uk-UA", UserMessage.Of("file-skipped", $"Skipped. {unknown}")));
        Assert.Null(Word("uk-UA", UserMessage.Of("file-skipped", "Skipped.")));
    }

    [Theory]
    [InlineData("uk-UA", true, "Файл порожній.")]
    [InlineData("uk-UA", false, """Перевірте: <span lang="en">The file is empty.</span>""")]
    [InlineData("en-GB", false, "The file is empty.")]
    public async Task A_page_shows_a_text_with_no_code_in_English_after_its_gist(string culture, bool hasCode, string expected)
    {
        CultureInfo.CurrentUICulture = CultureInfo.CurrentCulture = new(culture);
        var message = UserMessage.Of("file-empty", "The file is empty.");
        var finding = new Finding(Severity.Notice, "empty-file", message.Text) { UserMessage = hasCode ? message : null };
        var parameters = new Dictionary<string, object?> { [nameof(Notices.Of)] = new[] { finding } };

        await using var services = new ServiceCollection().AddSingleton<FormFields>().BuildServiceProvider();
        await using var renderer = new HtmlRenderer(services, NullLoggerFactory.Instance);
        var html = await renderer.Dispatcher.InvokeAsync(async () =>
        {
            var notices = await renderer.RenderComponentAsync<Notices>(ParameterView.FromDictionary(parameters));
            return notices.ToHtmlString();
        });

        Assert.Equal($"""<p class="notice">{expected}</p>""", WebUtility.HtmlDecode(html));
    }

    private static UserMessage ProblemOf(string row, string header = Header)
    {
        var file = new InputFile("statements.csv", () => new MemoryStream(Encoding.UTF8.GetBytes($"{header}\n{row}\n")));
        var loaded = LoadedFiles.Load([file], new(), new DateOnly(2025, 1, 1), TestContext.Current.CancellationToken);
        return Assert.Single(loaded.Problems).UserMessage!;
    }

    private static string? Word(string culture, UserMessage message)
    {
        CultureInfo.CurrentUICulture = CultureInfo.CurrentCulture = new(culture);
        return UserMessages.Shared.Word(message);
    }
}
