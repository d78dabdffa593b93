using System.Text.Json;
using Marten;
using Microsoft.Extensions.DependencyInjection;
using Monitoring.Analysis;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Filings;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Statements;
using Monitoring.Service.Tests.Filings.Imports;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Filings.Statements;

public sealed class CorrectionTests(SharedService shared)
{
    private static readonly Quarter Period = new(2024, 4);

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("headcount", true, true)]
    [InlineData("operating_cash_flow", true, true)]
    [InlineData("cash", false, true)]
    [InlineData("net_profit", true, false)]
    public async Task It_keeps_the_comparatives_and_the_line_sums_of_a_form_that_it_leaves_alone(
        string item, bool keepsBalanceSums, bool keepsResultSums)
    {
        var admin = await shared.NewTenantAsync();
        await admin.ImportAsync(Forms.Balance);
        await admin.ImportAsync(Forms.Income);
        var before = await StoredAsync(admin);

        var receipt = (await CorrectAsync(admin, await ShownAsync(admin), item, 12)).Value!;

        var after = await StoredAsync(admin);
        Assert.Equal((Outcome.Restated, 7), (receipt.Outcome, after.Amounts[Item.Find(item)!]));
        Assert.NotEmpty(after.Comparatives);
        Assert.Equal(before.Comparatives, after.Comparatives);
        Assert.Equal((keepsBalanceSums, keepsResultSums), (after.Amounts.Has(Item.OtherAssets), after.Amounts.Has(Item.GrossResultGap)));
        Assert.Equal(keepsBalanceSums && keepsResultSums, receipt.Problems.All(problem => problem.Code != "line-sums-dropped"));
    }

    [Fact]
    public async Task A_flow_keeps_its_own_span_until_the_span_is_changed_and_a_statement_that_has_changed_is_not_written_over()
    {
        var admin = await shared.NewTenantAsync();
        await admin.ImportAsync(Forms.Balance);
        await admin.ImportAsync(Forms.Income);
        await admin.ImportAsync($"edrpou,period,months,3195,depreciation\n{Forms.Code},2024Q4,3,5,9");
        var shown = await ShownAsync(admin);

        await CorrectAsync(admin, shown, "cash", 12);
        var corrected = (await StoredAsync(admin)).Amounts;
        Assert.Equal((12, 3), (corrected.MonthsOf(Item.Revenue), corrected.MonthsOf(Item.Depreciation)));

        Assert.Equal(409, (await CorrectAsync(admin, shown, "inventories", 12)).Failure?.Status);
        Assert.Equal(corrected, (await StoredAsync(admin)).Amounts);

        await CorrectAsync(admin, await ShownAsync(admin), "cash", 9);
        Assert.Equal(9, (await StoredAsync(admin)).Amounts.MonthsOf(Item.Depreciation));
    }

    private static Caller CallerOf(ApiClient admin) => new(admin.Tenant, new("person:tester", "A tester"), Role.Admin);

    private async Task<T> ServiceAsync<T>()
        where T : notnull => (await shared.GetAsync()).Services.GetRequiredService<T>();

    private async Task<StatementView> ShownAsync(ApiClient admin) =>
        (await StatementQueries.GetAsync(
            Forms.Code, Period, CallerOf(admin), await ServiceAsync<IDocumentStore>(), await ServiceAsync<IEngineSource>(), Cancellation))
        .Value!;

    private async Task<Statement> StoredAsync(ApiClient admin)
    {
        await using var session = (await ServiceAsync<IDocumentStore>()).QuerySession(admin.Tenant);
        return (await EnterpriseStreams.LoadAsync(session, Forms.Code, Cancellation)).Ledger[Period]!;
    }

    /// <summary>Sends what the form would: all that was shown, with one item set to 7.</summary>
    private async Task<Answer<Receipt>> CorrectAsync(ApiClient admin, StatementView shown, string item, int months)
    {
        var items = shown.Items.With((item, 7)).ToDictionary(one => one.Key, one => JsonSerializer.SerializeToElement(one.Value));
        return await StatementCommands.CorrectAsync(
            Forms.Code, Period, new StatementBody(months, items), new Correction(shown.RecordedAt), CallerOf(admin),
            await ServiceAsync<IDocumentStore>(), await ServiceAsync<TimeProvider>(), await ServiceAsync<FilingActivity>(),
            await ServiceAsync<IScoringProgress>(), Cancellation);
    }
}
