using Monitoring.Service.Tests.Support;
using Monitoring.Service.Tests.Tuning.Fitting;

namespace Monitoring.Service.Tests.Tuning.Policies;

public sealed class RatingOddsTests(SharedService shared)
{
    [Fact]
    public async Task The_fitted_odds_can_be_saved_and_move_money_at_risk_as_previewed_but_no_grade()
    {
        var admin = await shared.NewTenantAsync();
        await admin.ImportAsync(Failing.Statements);
        await admin.PostAsync("/outcomes?wait=true", Failing.Table(Failing.Codes));

        var fit = (await admin.GetAsync("/backtest"))["rating_fit"]!;
        Assert.Equal(Failing.Codes.Length, fit.Count("failures"));

        var change = new { version = 0, policy = new { rating = new { odds = fit["odds"] } } };
        var effect = (await admin.PostAsync("/policy/preview", change))["effect"]!;
        Assert.Equal(0, effect.Count("grades_moved"));
        Assert.True(effect.Number("money_after.money_at_risk") > effect.Number("money_before.money_at_risk"));

        await admin.PutAsync("/policy?wait=true", change);
        var saved = await admin.PostAsync("/policy/preview", change);
        Assert.Equal(1, saved.Number("effect.money_before.money_at_risk") / effect.Number("money_after.money_at_risk"), 9);
    }
}
