using System.Globalization;
using System.Text;
using Monitoring.Analysis.Policies;
using Monitoring.Web.Policies;

namespace Monitoring.Web.Tests.Policies;

public sealed class PolicyDifferencesTests
{
    private const string Scorecard = """
        {"methods": [{"id": "bank", "name": "Bank's card", "terms": [
          {"ratio": "current_ratio", "weight": 2}, {"numerator": "cash", "denominator": "total_assets", "weight": 1}],
          "grades": [{"id": "good", "level": "ok", "bound": 3}, {"id": "bad", "level": "crisis"}]}]}
        """;

    [Fact]
    public void Only_what_differs_within_a_scorecard_is_shown()
    {
        var edited = Scorecard.Replace("\"weight\": 2", "\"weight\": 2.5, \"max\": 4").Replace("\"bound\": 3", "\"bound\": 3.5");
        Assert.Equal(
            [
                "Scorecard › Bank's card › Current ratio › Weight: 2 → 2.5",
                "Scorecard › Bank's card › Current ratio › At most: — → 4",
                "Scorecard › Bank's card › Grade › good › Bound: 3 → 3.5",
            ],
            Lines("en-GB", Scorecard, edited));
    }

    [Fact]
    public void A_removed_scorecard_is_shown_whole_and_without_ids()
    {
        var lines = Lines("uk-UA", Scorecard, "{}");
        Assert.Contains("Власний метод › Bank's card › Назва: Bank's card → —", lines);
        Assert.Equal(2, lines.Count(line => line.Contains("› Вага:", StringComparison.Ordinal)));
        Assert.All(lines, line => Assert.DoesNotContain("_", line));
    }

    [Fact]
    public void The_ratings_fields_have_their_labels()
    {
        const string After = """
            {"rating": {"growth": {"knots": [-0.5, 0, 0.1], "points": [0, 5, 10]}, "odds": {"chance_at_middle": 0.03}}}
            """;
        Assert.Equal(
            [
                "Rating › Scale of growth › Knots: -0.25; 0; 0.1 → -0.5; 0; 0.1",
                "Rating › Chance of failure › Chance at 50 points, %: 2 → 3",
            ],
            Lines("en-GB", "{}", After));
    }

    [Fact]
    public void Settings_have_their_labels_and_fractions_are_in_percent()
    {
        const string After = """
            {"cohort_by": "section", "rates": {"2024": {"inflation": 0.125, "deposit_rate": 0.07}},
             "bankruptcy_warning": {"sector_margins": [{"sector": "IT & Telecom", "year": 2024, "operating_margin": 0.08}]}}
            """;
        Assert.Equal(
            [
                "Cohorts are by: Division (10) → Section (C)",
                "2024 › Inflation, %: — → 12.5",
                "2024 › Deposit rate, %: — → 7",
                "Sectors' operating margins › IT & Telecom, 2024 › Margin, %: — → 8",
            ],
            Lines("en-GB", "{}", After));
    }

    private static string[] Lines(string culture, string before, string after)
    {
        CultureInfo.CurrentUICulture = CultureInfo.CurrentCulture = new(culture);
        var differences = PolicyJson.Changes(Read(before), Read(after)).SelectMany(PolicyDifferences.Of);
        return [.. differences.Select(difference => $"{difference.Caption}: {difference.Before} → {difference.After}")];
    }

    private static Policy Read(string json) => PolicyJson.Read(Encoding.UTF8.GetBytes(json)).Value!;
}
