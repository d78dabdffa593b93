using System.Net;
using Monitoring.Service.Tests.Filings.Imports;
using Monitoring.Service.Tests.Operations.Backups;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Filings.Proposals.RoundClient;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Filings.Proposals;

public sealed class ApprovalTests(SharedService shared)
{
    private static readonly string Mill = StatementPath("MILL");
    private static readonly IReadOnlyDictionary<string, decimal> LessCash = Sound.With(("cash", 2000));

    [Fact]
    public async Task What_a_submitter_files_is_nowhere_until_it_is_approved()
    {
        var admin = await shared.NewTenantAsync();
        var submitter = await admin.WithApprovalAsync("MILL");

        var receipt = await submitter.SubmitAsync("MILL", "2024Q4", Sound);
        Assert.Equal("pending", receipt.Text("outcome"));
        Assert.Equal(receipt.Text("recorded_at"), (await submitter.SubmitAsync("MILL", "2024Q4", Sound)).Text("recorded_at"));
        Assert.Empty(await admin.ListAsync("/enterprises?include_empty=true"));
        Assert.Empty(await admin.ListAsync("/assessments"));
        Assert.Equal(HttpStatusCode.NotFound, await admin.StatusAsync("GET", Mill));

        Assert.Equal("accepted", (await admin.ApproveAsync("MILL")).Text("outcome"));
        Assert.Equal(2.5, (await admin.AssessmentAsync("MILL", "2024Q4")).Number("ratios.current_ratio.value"));
        Assert.Equal(HttpStatusCode.NotFound, await admin.StatusAsync("POST", $"{Mill}/approval"));
        Assert.Equal("unchanged", (await submitter.SubmitAsync("MILL", "2024Q4", Sound)).Text("outcome"));
    }

    [Fact]
    public async Task A_review_shows_the_changes_the_flags_and_the_rating_and_a_decision_holds_only_for_what_it_showed()
    {
        var admin = await shared.NewTenantAsync();
        await admin.SubmitAsync("MILL", "2024Q3", Sound);
        await admin.SubmitAsync("MILL", "2024Q4", Sound);
        var submitter = await admin.WithApprovalAsync("MILL");
        await submitter.SubmitAsync("MILL", "2024Q4", InsolventTimes(1000));

        var seen = await admin.ProposalAsync("MILL");
        var cash = seen.List("items").Single(item => item.Text("id") == "cash");
        Assert.Equal(("restated", 2100, 10_000), (seen.Text("outcome"), cash.Number("before"), cash.Number("after")));
        Assert.Contains(seen.List("problems"), problem => problem.Text("severity") == "flagged");
        Assert.Equal((await admin.AssessmentAsync("MILL", "2024Q4")).Number("methods.rating.score"), seen.Number("rating.before.score"));

        await submitter.SubmitAsync("MILL", "2024Q4", Insolvent);
        var outdated = new { version = seen.Text("proposal.version"), comment = "Fine." };
        Assert.Equal(HttpStatusCode.Conflict, await admin.StatusAsync("POST", $"{Mill}/approval", outdated));
        Assert.Equal(HttpStatusCode.Conflict, await admin.StatusAsync("POST", $"{Mill}/return", outdated));

        var current = await admin.ProposalAsync("MILL");
        await admin.PostAsync($"{Mill}/approval?wait=true", new { version = current.Text("proposal.version") });
        Assert.Equal(current.Number("rating.after.score"), (await admin.AssessmentAsync("MILL", "2024Q4")).Number("methods.rating.score"));
    }

    [Fact]
    public async Task An_approval_is_judged_against_the_statements_and_the_sector_in_force_by_then()
    {
        var admin = await shared.NewTenantAsync();
        var submitter = await admin.WithApprovalAsync("MILL", "FARM");
        await submitter.PutAsync(Mill, new { months = 12, currency = "EUR", items = Sound });
        await submitter.SubmitAsync("FARM", "2024Q4", Sound, sector: "62.01");
        await admin.ImportAsync(Csv(("MILL", "2024Q3", Sound)));
        await admin.SubmitAsync("FARM", "2024Q3", Sound, sector: "01.11");

        Assert.Equal("refused", (await admin.ProposalAsync("MILL")).Text("outcome"));
        object[] items = [new { enterprise = "MILL", period = "2024Q4" }, new { enterprise = "FARM", period = "2024Q4" }];
        var made = await admin.PostAsync("/approvals?wait=true", new { items });

        var refused = Assert.Single(made.List("refused"));
        Assert.Equal((1, "MILL", 422), (made.Count("approved"), refused.Text("enterprise"), refused.Count("status")));
        Assert.Equal("01.11", (await admin.GetAsync("/enterprises/FARM")).Text("sector"));
        (await admin.SendAsync("POST", "/approvals", new { items = new object?[] { null } })).IsInvalid("items");
    }

    [Fact]
    public async Task A_returned_statement_reaches_its_submitter_alone_and_is_in_history_in_the_past_and_in_a_backup()
    {
        var admin = await shared.NewTenantAsync();
        var submitter = await admin.WithApprovalAsync("MILL");
        var sister = await admin.AsAsync("submitter", "FARM");
        var sent = await submitter.SubmitAsync("MILL", "2024Q4", Sound);
        (await admin.SendAsync("POST", $"{Mill}/return", new { comment = " " })).IsInvalid("comment");
        (await admin.SendAsync("POST", $"{Mill}/return", new { comment = "a\0b" })).IsInvalid("comment");
        await admin.PostAsync($"{Mill}/return", new { comment = "Cash is too high." });

        Assert.Equal("Cash is too high.", (await submitter.ProposalAsync("MILL")).Text("proposal.returned.comment"));
        Assert.Equal(HttpStatusCode.NotFound, await admin.StatusAsync("POST", $"{Mill}/approval"));
        Assert.Empty(await sister.ListAsync("/proposals"));
        Assert.Equal(HttpStatusCode.NotFound, await sister.StatusAsync("GET", $"{Mill}/proposal"));
        Assert.Equal(HttpStatusCode.NotFound, await sister.StatusAsync("DELETE", $"{Mill}/proposal"));
        Assert.Empty(await (await shared.NewTenantAsync()).ListAsync("/proposals"));

        await submitter.SubmitAsync("MILL", "2024Q4", LessCash);
        var copy = await BackupTests.RestoreAsync(admin.Service, await BackupTests.BackUpAsync(admin));
        await copy.ApproveAsync("MILL");

        Assert.Equal(2000, await copy.CashInForceAsync("MILL"));
        var history = (await copy.ListAsync("/enterprises/MILL/history")).Select(entry => entry.Text("event"));
        Assert.Equal(
            ["proposal_approved", "statement_submitted", "statement_proposed", "proposal_returned", "statement_proposed"], history);
        var then = $"as_of={Uri.EscapeDataString(sent.Text("recorded_at"))}";
        Assert.Equal(2100, Assert.Single(await copy.ListAsync($"/proposals?{then}")).Number("proposal.statement.items.cash"));
        Assert.Equal(["MILL pending"], await copy.StatesAsync($"period=2024Q4&{then}"));
    }

    [Fact]
    public async Task A_withdrawal_waits_too_and_what_waits_can_be_taken_back_in_three_ways()
    {
        var admin = await shared.NewTenantAsync();
        await admin.SubmitAsync("MILL", "2024Q4", Sound);
        var submitter = await admin.WithApprovalAsync("MILL");

        await submitter.SubmitAsync("MILL", "2024Q4", LessCash);
        await submitter.DeleteAsync($"{Mill}/proposal");
        await submitter.SubmitAsync("MILL", "2024Q3", Sound);
        await submitter.DeleteAsync(StatementPath("MILL", "2024Q3"));
        Assert.Empty(await admin.ListAsync("/proposals"));
        await submitter.SubmitAsync("MILL", "2024Q4", LessCash);
        Assert.Equal("unchanged", (await submitter.SubmitAsync("MILL", "2024Q4", Sound)).Text("outcome"));
        Assert.Empty(await admin.ListAsync("/proposals"));

        Assert.Equal("pending", (await submitter.DeleteAsync(Mill)).Text("outcome"));
        Assert.Equal(2100, await admin.CashInForceAsync("MILL"));
        Assert.Equal("withdrawn", (await admin.ApproveAsync("MILL")).Text("outcome"));
        Assert.Equal(HttpStatusCode.NotFound, await admin.StatusAsync("GET", Mill));
    }

    [Fact]
    public async Task A_proposal_outlasts_approval_being_turned_off_but_not_a_change_of_its_statement()
    {
        var admin = await shared.NewTenantAsync();
        await admin.ImportAsync(Csv(("MILL", "2024Q4", Sound), ("FARM", "2024Q4", Sound)));
        var submitter = await admin.WithApprovalAsync("MILL", "FARM");
        await submitter.ImportAsync(Csv(("MILL", "2024Q4", LessCash), ("FARM", "2024Q4", LessCash)));
        await admin.PutAsync("/filing-settings", new { approval = false });
        await admin.ImportAsync(Csv(("MILL", "2024Q4", Sound), ("FARM", "2024Q4", Sound)));
        Assert.Equal(["FARM pending", "MILL pending"], await admin.StatesAsync());

        var overtaking = await admin.SubmitAsync("MILL", "2024Q4", Insolvent);
        Assert.Contains(overtaking.List("problems"), problem => problem.Text("code") == "proposal-superseded");
        Assert.Equal("restated", (await submitter.SubmitAsync("FARM", "2024Q4", Insolvent)).Text("outcome"));
        Assert.Empty(await admin.ListAsync("/proposals"));
    }

    [Fact]
    public async Task A_second_form_adds_to_a_pending_one_and_undoing_takes_each_out_again()
    {
        var admin = await shared.NewTenantAsync();
        var submitter = await admin.WithApprovalAsync(Forms.Code);
        Assert.Equal(1, (await submitter.ImportAsync(Forms.Balance, "dry_run=true")).Count("pending"));
        Assert.Empty(await admin.ListAsync("/proposals"));

        var balance = await submitter.ImportAsync(Forms.Balance);
        var income = await submitter.ImportAsync(Forms.Income);
        Assert.Equal((1, 0, 0), (income.Count("pending"), income.Count("restated"), income.Count("refused")));
        var both = (await admin.ProposalAsync(Forms.Code)).At("proposal.statement.items")!;
        Assert.Equal((1_000_000, 1_500_000), (both.Number("total_assets"), both.Number("revenue")));

        await submitter.UndoAsync(income);
        Assert.Null((await admin.ProposalAsync(Forms.Code)).At("proposal.statement.items.revenue"));
        Assert.Equal(1, (await submitter.UndoAsync(balance)).Count("withdrawn"));
        Assert.Empty(await admin.ListAsync("/proposals"));
    }

    [Fact]
    public async Task A_submitters_undoing_of_an_approved_import_waits()
    {
        var admin = await shared.NewTenantAsync();
        await admin.SubmitAsync("MILL", "2024Q4", Sound);
        var submitter = await admin.WithApprovalAsync("MILL");
        var import = await submitter.ImportAsync(Csv(("MILL", "2024Q4", LessCash)));
        await admin.ApproveAsync("MILL");

        Assert.Equal(1, (await submitter.GetAsync($"/imports/{import.Text("id")}/undo")).Count("pending"));
        var undoing = await submitter.UndoAsync(import);
        Assert.Equal((1, 1), (undoing.Count("pending"), undoing.Count("total")));
        Assert.Equal(2000, await admin.CashInForceAsync("MILL"));
        await admin.ApproveAsync("MILL");
        Assert.Equal(2100, await admin.CashInForceAsync("MILL"));
    }
}
