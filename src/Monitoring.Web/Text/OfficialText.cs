namespace Monitoring.Web.Text;

/// <summary>What the capital tests and the borrower's class say, in the reader's language.</summary>
public static class OfficialText
{
    public static string Condition(string test) => test switch
    {
        "net_assets_halved" => T("It is met when equity is under half of that at the last year's end."),
        "half_capital_lost" => T("It is met when equity is under half of the share capital."),
        _ => T("It is met when, now and a year before, debt is over 7.5 times equity and EBITDA is below the finance costs."),
    };

    public static string Duty(string test) => test switch
    {
        "net_assets_halved" => T("A limited liability company must call a general meeting within 60 days.")
            + " " + T("A joint-stock company must hold one within 3 months of approving the statements."),
        "half_capital_lost" => T("A joint-stock company must put it before a general meeting.")
            + " " + InDifficulty + " " + T("That test also counts share premium."),
        _ => InDifficulty + " " + T("It does not apply to small and medium enterprises."),
    };

    public static string Source(string test) => test switch
    {
        "net_assets_halved" => T("Ukraine's law 2275-VIII, article 31; law 2465-IX, article 16"),
        "half_capital_lost" => T("Ukraine's law 2465-IX, article 16; EU regulation 651/2014, article 2(18)(a)"),
        _ => T("EU regulation 651/2014, article 2(18)(e)"),
    };

    /// <summary>Which of the National Bank's ten models gave the class.</summary>
    public static string BorrowerModel(string forms, string sector)
    {
        var sections = sector switch
        {
            "agriculture" => T("agriculture (section A)"),
            "industry" => T("mining, manufacturing and construction (sections B, C and F)"),
            "trade" => T("trade (section G)"),
            "services" => T("finance, property and business services (sections K to N)"),
            _ => T("the other sections"),
        };
        return forms == "small"
            ? T("The model is that of the small forms, for {0}.", sections)
            : T("The model is that of the full forms, for {0}.", sections);
    }

    private static string InDifficulty => T("In the EU it marks an undertaking in difficulty, which gets no state aid.");
}
