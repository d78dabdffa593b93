using Monitoring.Analysis.Checks;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Scoring;
using static Monitoring.Analysis.Tests.Support.Books;

namespace Monitoring.Analysis.Tests.Checks;

public sealed class RevisionTests
{
    private const string Sound = $"{Bare} revenue=2000/12 net_profit=150/12";
    private const string Failing = $"{Bare} current_assets=100 equity=-400 current_liabilities=1300 revenue=2000/12 net_profit=-800/12";

    private static readonly Engine Engine = new(Policy.Default, Currency);
    private static readonly Quarter Period = Quarter.Parse("2024Q4");

    private Enterprise firm = Firm("E");
    private int version;

    private Flag[] Open => [.. Engine.FlagsOf(firm).Open];

    [Fact]
    public void A_restatement_that_lifts_the_grade_stays_flagged_through_another_and_goes_when_it_is_mended()
    {
        File(Failing);
        File(Sound);
        Assert.Equal(
            "With the figures that were filed earlier for 2024Q4, the rating for 2024Q4 is G. Now it is A.", Open.Single().Message);

        File($"{Sound} cash=1");
        Assert.Equal(FlagKind.FavourableRestatement, Open.Single().Kind);

        File($"{Failing} cash=1");
        Assert.Empty(Open);
    }

    [Fact]
    public void A_restatement_for_the_worse_is_not_flagged_but_going_back_is()
    {
        File(Sound);
        File(Failing);
        Assert.Empty(Open);

        File(Sound);
        Assert.Single(Open);
    }

    [Fact]
    public void Leaving_out_what_the_rating_needs_lifts_a_crisis()
    {
        File(Failing);
        File(Without(Failing, "net_profit"));

        Assert.EndsWith("is G. Now there is none.", Open.Single().Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_withdrawal_flags_the_score_that_stands_in_and_filing_again_makes_it_a_restatement()
    {
        File(Sound, "2023Q4");
        File(Failing);
        File(null);
        Assert.Equal("favourable-withdrawal", Engine.ScoreAll([firm]).Single().Flags.ToString());

        File(Sound);
        Assert.Equal(FlagKind.FavourableRestatement, Open.Single().Kind);

        File(Failing);
        Assert.Empty(Open);
    }

    [Fact]
    public void Withdrawing_a_bad_year_to_escape_the_limit_on_recovery_is_flagged()
    {
        File(Failing, "2023Q4");
        File(Sound);
        File(null, "2023Q4");

        Assert.Equal("favourable-withdrawal", Engine.ScoreAll([firm]).Single().Flags.ToString());
    }

    [Fact]
    public void An_acceptance_outlasts_new_items_and_is_the_start_for_later_restatements()
    {
        const string Middling = $"{Sound} net_profit=-10/12";
        File(Failing);
        File(Middling);
        firm = firm with { FlagHistory = firm.FlagHistory.Accepting(Open.Single().Key) };

        File($"{Middling} long_term_debt=100");
        Assert.Single(Engine.FlagsOf(firm).All);
        Assert.Empty(Open);

        File($"{Middling} cash=1");
        Assert.Empty(Engine.FlagsOf(firm).All);

        File(Sound);
        Assert.Single(Open);
    }

    [Fact]
    public void An_ended_alert_flags_the_restatement_until_the_figures_that_it_stood_on_are_back()
    {
        File(Sound);
        File($"{Sound} cash=1");
        File($"{Sound} cash=2");
        firm = firm with { FlagHistory = firm.FlagHistory.AfterAlertEnded(Period, "Low cash", openAt: 1) };
        Assert.Equal("Restating 2024Q4 ended the alert 'Low cash'.", Open.Single().Message);

        File($"{Sound} cash=1");
        Assert.Single(Open);

        File(Sound);
        Assert.Empty(Open);
    }

    [Theory]
    [InlineData(Sound)]
    [InlineData(null)]
    public void Undoing_a_later_filing_brings_back_the_flag_that_stood_before_it(string? flagged)
    {
        File(Failing);
        File(flagged);
        var before = firm.Ledger;
        var message = Open.Single().Message;
        File($"{Failing} cash=1");

        firm = firm with { Ledger = before, FlagHistory = firm.FlagHistory.AfterUndoing(firm.Ledger, Period, before[Period]) };

        Assert.Equal(message, Open.Single().Message);
    }

    /// <param name="amounts">Null to withdraw the statement.</param>
    private void File(string? amounts, string period = "2024Q4")
    {
        var quarter = Quarter.Parse(period);
        var filed = amounts is null ? null : At(period, amounts);
        firm = firm with
        {
            Ledger = filed is null ? firm.Ledger.Without(quarter) : firm.Ledger.With(filed),
            FlagHistory = firm.FlagHistory.AfterChange(firm.Ledger, quarter, filed, ++version),
        };
    }
}
