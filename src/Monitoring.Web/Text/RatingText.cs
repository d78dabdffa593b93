using Monitoring.Analysis;
using Monitoring.Analysis.Ratings;
using Monitoring.Platform.Scoring.Assessments;

namespace Monitoring.Web.Text;

/// <summary>The rating in the reader's words.</summary>
public static class RatingText
{
    /// <summary>Whether it is the built-in rating, and not a tenant's own method of the same id.</summary>
    public static bool IsRating(this MethodEntry method) => method is { Id: Rating.MethodId, Custom: false };

    /// <summary>Pages lead with the rating, whereas the API keeps its released order.</summary>
    public static IEnumerable<MethodEntry> RatingFirst(this IEnumerable<MethodEntry> methods) =>
        methods.OrderBy(method => !method.IsRating());

    /// <summary>False if a tenant's own method has taken the rating's id.</summary>
    public static bool HasRating(this Catalogue catalogue) => catalogue.Methods.Any(IsRating);

    /// <summary>The same for whatever is listed by a method's id.</summary>
    public static IEnumerable<KeyValuePair<string, TValue>> RatingFirst<TValue>(this IEnumerable<KeyValuePair<string, TValue>> byMethod) =>
        byMethod.OrderBy(method => method.Key != Rating.MethodId);

    public static MethodEntry LeadMethod(this Catalogue catalogue) => catalogue.Methods.RatingFirst().First();

    public static string NoClosingRate(string currency, Quarter period) => T(
        "There is no closing rate of {0} for {1}, so totals leave out its balances, and money at risk needs an entered exposure.",
        currency, Show.Period(period));

    public static string Meaning(string? grade) => grade switch
    {
        "A" => T("Very strong"),
        "B" => T("Strong"),
        "C" => T("Adequate"),
        "D" => T("Vulnerable"),
        "E" => T("Weak"),
        "F" => T("In distress"),
        "G" => T("In deep distress"),
        _ => T("No grade"),
    };

    public static string Name(Trend trend) => trend switch
    {
        Trend.Improving => T("Improving"),
        Trend.Worsening => T("Worsening"),
        _ => T("Steady"),
    };

    public static string Name(KeyAmount amount) => Names.Of(amount.Id(), amount.Name());

    public static string Points(double? score) => Show.Number(score * Rating.MostPoints, 1);

    public static (string Name, string Effect) Describe(Remedy remedy) => remedy switch
    {
        Remedy.MoreProfit => (T("More profit"), T("Operating and net profit for twelve months rise, and the gain is kept as cash.")),
        Remedy.NewEquity => (T("New equity"), T("The owners pay it in as cash.")),
        Remedy.LiabilitiesToEquity => (T("Liabilities turned into equity"), T("Creditors take shares in place of current liabilities.")),
        _ => (T("Longer terms"), T("Current liabilities are refinanced for more than a year.")),
    };
}
