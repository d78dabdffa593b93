using System.Globalization;
using Monitoring.Analysis.Rules;
using Monitoring.Platform.Alerting.Rules;
using Monitoring.Web.Alerts;

namespace Monitoring.Web.Tests.Alerts;

public sealed class RuleDraftTests
{
    public RuleDraftTests() => CultureInfo.CurrentCulture = new("en-GB");

    [Theory]
    [InlineData("current_ratio", 1.1, "1.1", "0.02")]
    [InlineData("net_margin", 0.07, "7", "2")]
    [InlineData("return_on_equity", -0.15, "-15", "2")]
    public void A_bound_is_typed_as_its_ratio_is_shown_and_is_saved_unchanged(string ratio, double bound, string typed, string margin)
    {
        var condition = new Condition(ConditionKind.Ratio) { Ratio = ratio, Below = bound };
        var draft = RuleDraft.Of(new("id", "Name", condition, new Scope(), AlertSeverity.Info, 1, 0.02, Enabled: true, Idle: null));

        Assert.Equal((typed, margin), (draft.Number, draft.Margin));
        Assert.Equal(condition, draft.ToBody().Value!.Condition);
        Assert.Equal(0.02, draft.ToBody().Value!.Margin);
    }

    [Fact]
    public void A_fall_of_the_rating_is_typed_in_points_unless_the_tenants_own_method_has_its_id()
    {
        var condition = new Condition(ConditionKind.Fall) { Method = "rating", By = 0.15, Over = Interval.Year };
        var rule = new RuleView("id", "Name", condition, new Scope(), AlertSeverity.Info, 1, 0.02, Enabled: true, Idle: null);
        var draft = RuleDraft.Of(rule);

        Assert.Equal(("15", "2"), (draft.Number, draft.Margin));
        Assert.Equal(condition, draft.ToBody().Value!.Condition);
        Assert.Equal("0.15", RuleDraft.Of(rule, hasRating: false).Number);
    }

    [Fact]
    public void A_ratio_in_another_scale_asks_for_its_bound_again_and_keeps_the_margin()
    {
        var draft = new RuleDraft { Kind = nameof(ConditionKind.Ratio), Number = "1.2", Ratio = "net_margin" };
        draft.Rescale();

        Assert.Null(draft.Number);
        Assert.Equal("2", draft.Margin);
        Assert.True(draft.ToBody().Failed);
    }
}
