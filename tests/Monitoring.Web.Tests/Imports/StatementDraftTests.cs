using System.Globalization;
using System.Text.Json;
using Monitoring.Analysis;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Filings.Statements;
using Monitoring.Web.Imports;

namespace Monitoring.Web.Tests.Imports;

public sealed class StatementDraftTests
{
    private static readonly Quarter Filed = new(2024, 3);

    private readonly StatementDraft draft = new("A", Filed) { Unit = 1000 };

    public StatementDraftTests()
    {
        var items = new Dictionary<string, decimal> { ["total_assets"] = 1234, ["headcount"] = 7, ["revenue"] = 50, ["depreciation"] = 5 };
        var months = new Dictionary<string, int> { ["revenue"] = 9, ["depreciation"] = 12 };
        draft.Load([new StatementView(Filed, "Mill", "10.61", "UAH", items, months, [], default, new("id", "name"), null)], "EUR");
    }

    [Theory]
    [InlineData("(7 500)", "-7500")]
    [InlineData("-", "0")]
    [InlineData("−1 500,25", "-1500.25")]
    [InlineData("1,234,567.5", "1234567.5")]
    [InlineData("7 500 тис. грн", "7500")]
    [InlineData("7 500 грн", null)]
    [InlineData("7 500 thousand EUR", null)]
    [InlineData("1.200", null)]
    [InlineData("1,200", null)]
    [InlineData("12 34", null)]
    public void An_amount_is_read_as_in_a_file_and_never_guessed(string typed, string? expected)
    {
        draft["cash"] = typed;

        Assert.Equal(expected, draft.ToBody().Value?.Items!["cash"].GetRawText());
    }

    [Theory]
    [InlineData("point", 1.2)]
    [InlineData("comma", 1200)]
    public void The_decimal_mark_settles_an_ambiguous_amount(string mark, double expected)
    {
        draft["cash"] = "1.200";
        Assert.True(draft.NeedsMark);

        draft[StatementDraft.Mark] = mark;
        Assert.Equal(expected, draft.ToBody().Value!.Items!["cash"].GetDouble());
    }

    [Fact]
    public void Another_period_keeps_what_was_typed_and_nothing_that_was_only_shown()
    {
        draft["cash"] = "3";
        draft.Period = Filed + 1;

        var body = draft.ToBody().Value!;
        Assert.Equal(["cash"], body.Items!.Keys);
        Assert.Equal((1000, "UAH", null), (body.Unit, body.Currency, body.Name));
    }

    [Fact]
    public void Filed_amounts_are_shown_in_the_unit_and_stay_as_they_are_unless_the_digits_are_kept()
    {
        CultureInfo.CurrentCulture = new("uk-UA");
        Assert.Equal(("1,234", "7", 1234), (draft["total_assets"], draft["headcount"], draft.TotalAssets));
        Assert.Equal((12, null), (draft.OwnSpanOf(Item.Depreciation), draft.OwnSpanOf(Item.Revenue)));
        Assert.False(draft.IsUnsaved || draft.LooksSlipped || draft.ToBody().Failed);

        draft.Unit = 1;
        draft.KeepDigitsOf(1000);

        Assert.Equal(1.234m, draft.TotalAssets);
        Assert.True(draft.LooksSlipped);
    }

    [Fact]
    public void An_edit_that_is_made_while_the_form_is_being_stored_stays_unsaved()
    {
        draft["cash"] = "3";
        draft["equity"] = "4";
        var sent = draft.Typed.ToDictionary();
        draft["cash"] = "30";

        draft.Forget(sent);

        Assert.Equal(["cash"], draft.Typed.Keys);
    }

    [Fact]
    public void A_draft_comes_back_from_the_browser_with_its_emptied_fields_and_without_strange_ones()
    {
        draft["revenue"] = "";
        draft[StatementDraft.Currency] = "грн";
        var fields = JsonSerializer.Deserialize<Dictionary<string, string?>>(KeptDraft.Write(draft))!;
        fields["strange"] = "1";

        var kept = KeptDraft.Read(fields, Filed + 1);

        Assert.Equal(("A", Filed, 1000, "UAH"), (kept.Code, kept.Period, kept.Unit, kept.Style.Currency));
        Assert.Equal(draft.Typed, kept.Typed);
    }

    [Fact]
    public void Edits_that_were_typed_for_another_enterprise_say_so_until_they_are_dropped()
    {
        draft["revenue"] = "0.06";
        draft.ChooseEnterprise("B");
        draft.ChooseEnterprise("C");
        Assert.Equal("A", draft.TypedForOther);

        draft.ChooseEnterprise("A");
        Assert.Null(draft.TypedForOther);

        draft.ChooseEnterprise("B");
        draft.Forget(draft.Typed);
        draft["revenue"] = "7";
        Assert.Null(draft.TypedForOther);
    }

    [Fact]
    public void One_amount_that_was_typed_in_another_unit_is_noticed()
    {
        draft.Unit = 1;
        draft["revenue"] = "60";
        Assert.Null(draft.SlippedItem);

        draft.Unit = 1000;
        Assert.Equal("revenue", draft.SlippedItem?.Id);
    }
}
