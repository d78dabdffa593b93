using Monitoring.Platform.Scoring.Assessments;

namespace Monitoring.Web.Text;

/// <summary>What each method measures, in a sentence or two.</summary>
public static class MethodDescriptions
{
    /// <summary>Null for a tenant's own method, even if it has the id of a built-in one.</summary>
    public static string? Of(MethodEntry method) => method.Custom ? null : OfBuiltIn(method.Id);

    public static string? OfBuiltIn(string method) => method switch
    {
        "rating" =>
            T("Capital, profit, liquidity, repayment and growth earn up to 100 points. It needs no peers."),
        "bankruptcy_warning" => T("Fifteen indicators in five groups, each worth 0 to 1. The score is the mean of the groups."),
        "financial_potential" => T("How far twelve ratios lie above or below what is typical of the cohort. 0 is typical."),
        "life_cycle" => T("Thirty-seven ratios, each placed within the cohort's range, make four indices and a stage."),
        "dynamic_normative" => T("Whether figures grow in the order in which they should. 1 is the reference order."),
        "balance_liquidity" => T("The share of the four comparisons of assets with funds that hold."),
        "stability_3" => T("The narrowest source of funds that covers non-current assets and inventories."),
        "stability_9" => T("Three uses of funds against three sources. Each diagonal stands for a grade."),
        "altman_1968" or "altman_1983" or "altman_1995" or "davydova_belikov" or "tereshchenko" or "zmijewski" =>
            T("A weighted sum of quotients. Its coefficients were fitted on other enterprises, in other years."),
        "taffler" => T("A weighted sum of quotients. It rewards current liabilities, and can call an insolvent firm safe."),
        "nbu_351" => T("The class, from 1 (best) to 9, that a Ukrainian bank computes from a borrower's statutory forms."),
        "capital_tests" => T("Three triggers that put duties on directors. The score is the share of the known ones that are not met."),
        "ben_dovbnia" => T("How far nine ratios, in three groups, reach their critical values."),
        "korobov" => T("Five ratios against the enterprise's own best of the last five years. It has no grades."),
        "early_warning" => T("1 less the probability of failure, by a model fitted to this tenant's own failures."),
        _ => null,
    };
}
