using Monitoring.Analysis.Groups;
using Monitoring.Import.Tables;

namespace Monitoring.Import.Groups;

/// <summary>What a table may call a kind of elimination. The guide of the template explains each in the same words.</summary>
/// <param name="Id">As the API has it.</param>
internal sealed record EliminationWords(
    EliminationKind Kind, string Id, string English, string Ukrainian, string Hint, string UkrainianHint)
{
    public static IReadOnlyList<EliminationWords> All { get; } =
    [
        new(EliminationKind.Trade, "trade", "Trade debt", "Торгова заборгованість",
            "What 'to' owes 'from' for goods and services at the quarter's end.",
            "Скільки «to» винен «from» за товари й послуги на кінець кварталу."),
        new(EliminationKind.ShortLoan, "short_loan", "Short-term loan", "Короткострокова позика",
            "What 'from' has lent 'to' for up to a year.", "Скільки «from» позичив «to» на строк до року."),
        new(EliminationKind.LongLoan, "long_loan", "Long-term loan", "Довгострокова позика",
            "What 'from' has lent 'to' for over a year.", "Скільки «from» позичив «to» на строк понад рік."),
        new(EliminationKind.Investment, "investment", "Investment", "Інвестиція",
            "The amount at which 'from' carries its stake in 'to'.", "Балансова вартість частки «from» у «to»."),
        new(EliminationKind.Sales, "sales", "Sales", "Продажі",
            "What 'from' sold 'to' in twelve months.", "Скільки «from» продав «to» за дванадцять місяців."),
        new(EliminationKind.Interest, "interest", "Interest", "Відсотки",
            "The interest that 'from' earned from 'to' in twelve months.", "Відсотки, які «from» отримав від «to» за дванадцять місяців."),
        new(EliminationKind.Dividend, "dividend", "Dividends", "Дивіденди",
            "The dividends that 'from' got from 'to' in twelve months.", "Дивіденди, які «from» отримав від «to» за дванадцять місяців."),
    ];

    private static readonly Dictionary<string, EliminationKind> ByKey = All
        .SelectMany(words => new[] { words.Id, words.English, words.Ukrainian }, (words, name) => (Heading.KeyOf(name), words.Kind))
        .Distinct()
        .ToDictionary();

    /// <summary>Letter case, spaces and punctuation do not matter. Null if the text names no kind.</summary>
    public static EliminationKind? KindNamed(ReadOnlySpan<char> text) =>
        ByKey.TryGetValue(Heading.KeyOf(Excerpt.Of(text) ?? ""), out var kind) ? kind : null;
}
