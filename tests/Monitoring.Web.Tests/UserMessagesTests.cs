using System.Globalization;
using System.Text;
using Microsoft.Extensions.DependencyInjection;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Policies;
using Monitoring.Import;
using Monitoring.Web.Text;

namespace Monitoring.Web.Tests;

public sealed class UserMessagesTests : IDisposable
{
    private const string Header = "enterprise,period,total_assets,current_assets,equity,current_liabilities,inventories";

    private readonly ServiceProvider services =
        new ServiceCollection().AddLogging().AddLocalization().AddSingleton<UserMessages>().BuildServiceProvider();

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
    public void A_message_within_a_message_is_translated_too()
    {
        var fault = Assert.Single(PolicyJson.Read("""{"financial_potential": {"tail": 5}}"""u8.ToArray()).Findings);
        Assert.Equal(
            "financial_potential.tail: має бути від 0 до 0,25, а вказано 5. Це частка: 0,05 означає 5%.",
            Word("uk-UA", fault.UserMessage!));
    }

    [Fact]
    public void An_English_reader_gets_the_text_of_the_API()
    {
        var message = ProblemOf("A,2024Q1,9000,5000,4000,2000,-1234.5");
        Assert.Equal("'Inventories' (inventories) is negative: -1,234.5.", Word("en-GB", message));
    }

    [Fact]
    public void A_message_that_cannot_be_translated_whole_is_not_translated()
    {
        var unknown = UserMessage.Of("no-such-code", "Nobody has translated this.");
        Assert.Null(Word("uk-UA", unknown));
        Assert.Null(Word("uk-UA", UserMessage.Of("file-skipped", $"Skipped. {unknown}")));
        Assert.Null(Word("uk-UA", UserMessage.Of("file-skipped", "Skipped.")));
    }

    public void Dispose() => services.Dispose();

    private static UserMessage ProblemOf(string row)
    {
        var file = new InputFile("statements.csv", () => new MemoryStream(Encoding.UTF8.GetBytes($"{Header}\n{row}\n")));
        var loaded = LoadedFiles.Load([file], new(), new DateOnly(2025, 1, 1), TestContext.Current.CancellationToken);
        return Assert.Single(loaded.Problems).UserMessage!;
    }

    private string? Word(string culture, UserMessage message)
    {
        CultureInfo.CurrentUICulture = CultureInfo.CurrentCulture = new(culture);
        return services.GetRequiredService<UserMessages>().Word(message);
    }
}
