using System.Net;
using System.Text.Json;
using Marten;
using Microsoft.Extensions.DependencyInjection;
using Monitoring.Analysis;
using Monitoring.Platform.Alerting.Reminders;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings;
using Monitoring.Platform.Filings.Proposals;
using Monitoring.Platform.Filings.Statements;
using Monitoring.Platform.Tenancy.ApiKeys;
using Monitoring.Platform.Tenancy.People;
using Monitoring.Platform.Tenancy.Tenants;
using Monitoring.Service.Tests.Filings.Proposals;
using Monitoring.Service.Tests.Operations.Backups;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Filings.Proposals.RoundClient;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Alerting.Reminders;

/// <summary>The clock starts on 15 January 2025. It moves by days only, so 2024Q4 stays the last quarter that has ended.</summary>
public sealed class FilingRoundTests(AlertingService alerting) : IClassFixture<AlertingService>
{
    private static readonly DateOnly YearEnd = new(2024, 12, 31);

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    private DateOnly Today => DateOnly.FromDateTime(alerting.Clock.GetUtcNow().UtcDateTime);

    [Fact]
    public async Task The_grid_gives_each_state_counts_filters_and_pages_and_shows_a_submitter_only_its_own()
    {
        var admin = await alerting.TenantAsync(rule: null);
        string[] codes = ["CLOSED", "FILED", "LATE", "PENDING", "RETURNED", "YEARLY"];
        await admin.ImportAsync(Csv(codes.Select(code => (code, "2024Q2", Sound))));
        await admin.ImportAsync(Csv(("PEER", "2024Q2", Sound)), "peer=true");
        await admin.SubmitAsync("FILED", "2024Q3", Sound);
        await admin.PatchAsync("/enterprises/CLOSED", new { closed = true });
        await admin.PatchAsync("/enterprises/LATE?wait=true", new { group = "North" });
        var yearly = new Dictionary<string, string> { ["YEARLY"] = "yearly" };
        await admin.PutAsync("/calendar", new { days_after_quarter = 30, days_after_year = 90, enterprises = yearly });
        var submitter = await admin.WithApprovalAsync("LATE", "NEW", "PENDING", "RETURNED");
        await submitter.ImportAsync(Csv(("PENDING", "2024Q3", Sound), ("RETURNED", "2024Q3", Sound)));
        await admin.PostAsync($"{StatementPath("RETURNED", "2024Q3")}/return", new { comment = "No." });

        Assert.Equal(
            ["LATE overdue", "RETURNED returned", "PENDING pending", "FILED approved", "CLOSED not_due", "NEW not_due", "YEARLY not_due"],
            await admin.StatesAsync("period=2024Q3"));
        Assert.Equal(["LATE due", "NEW due", "PENDING due", "RETURNED due"], await submitter.StatesAsync(""));
        Assert.DoesNotContain("North", await submitter.TextAsync("/filings"));
        Assert.Equal(["LATE overdue"], await admin.StatesAsync("period=2024Q3&group=North"));
        Assert.Equal(["PENDING pending"], await admin.StatesAsync("period=2024Q3&state=missing&search=pend"));

        var first = await admin.GetAsync("/filings?state=due&limit=4");
        Assert.Equal((6, 6, 1), (first.Count("total"), first.Count("counts.due"), first.Count("counts.not_due")));
        Assert.Equal("2025-03-31", first.List("items")[0].List("quarters")[^1].Text("due"));
        Assert.Equal(["RETURNED due", "YEARLY due"], await admin.StatesAsync($"state=due&limit=4&cursor={first.Text("next")}"));
        foreach (var nonsense in new[] { "state=late", "quarters=0", "quarters=13", "period=soon" })
            Assert.Equal(HttpStatusCode.BadRequest, await admin.StatusAsync("GET", $"/filings?{nonsense}"));
    }

    [Fact]
    public async Task A_statement_that_waits_raises_no_overdue_alert_until_it_is_returned()
    {
        var admin = await alerting.TenantAsync("overdue");
        await admin.SubmitAsync("MILL", "2024Q3", Sound);
        var submitter = await admin.WithApprovalAsync("MILL");
        await submitter.SubmitAsync("MILL", "2024Q4", Sound);
        await SetDeadlineAsync(admin, daysFromToday: -1);
        Assert.Empty(await admin.ScanAsync());

        await admin.PostAsync($"{StatementPath("MILL")}/return", new { comment = "Cash is too high." });
        var late = Assert.Single(await admin.ScanAsync());
        await submitter.SubmitAsync("MILL", "2024Q4", Sound);
        Assert.Equal(late.Text("id"), Assert.Single(await admin.ScanAsync()).Text("id"));

        await admin.ApproveAsync("MILL");
        Assert.Empty(await admin.ScanAsync());
    }

    [Fact]
    public async Task Each_reminder_goes_once_in_the_submitters_language_and_outlasts_an_outage()
    {
        var admin = await alerting.TenantAsync(rule: null);
        await admin.ImportAsync(Csv(("MILL", "2024Q3", Sound), ("FARM", "2024Q3", Sound)));
        var miller = await EnrolAsync(admin, "submitter", "MILL");
        var farmer = await EnrolAsync(admin, "submitter", "FARM");
        await alerting.Service.Services.GetRequiredService<Sessions>().NoteLanguageAsync(farmer, "uk", Cancellation);
        await SetDeadlineAsync(admin, daysFromToday: 1);
        await SendAsync(admin);
        Assert.Empty(alerting.Mail.To(miller.Email));

        await admin.PutAsync("/filing-settings", new { reminders = true });
        await Task.WhenAll(SendAsync(admin), SendAsync(admin));
        var before = Assert.Single(alerting.Mail.To(miller.Email));
        Assert.Equal("[Test holding] Statements to file: MILL, Q4 2024", before.Subject);
        Assert.Contains($"{AlertingService.PublicUrl}/import/statement?enterprise=MILL&period=2024Q4", before.TextBody);
        Assert.DoesNotContain("FARM", before.TextBody);
        Assert.Contains("Звіт ще не подано.", Assert.Single(alerting.Mail.To(farmer.Email)).TextBody);

        var copy = await CompleteCopyAsync(admin, "");
        await SendAsync(copy);
        Assert.Single(alerting.Mail.To(miller.Email));
        await admin.Service.Operator.DeleteAsync($"/tenants/{copy.Tenant}?confirm={copy.Tenant}");
        var quiet = await CompleteCopyAsync(admin, "&quiet=true");
        Assert.False((bool)(await quiet.GetAsync("/filing-settings"))["reminders"]!);

        alerting.Mail.IsBusy = true;
        alerting.Clock.Advance(TimeSpan.FromDays(2));
        await SendAsync(admin);
        await (await admin.WithApprovalAsync("FARM")).SubmitAsync("FARM", "2024Q4", Sound);
        alerting.Mail.IsBusy = false;
        await alerting.RunAsync<SendFilingMailDue>(job => job.RunAsync(Cancellation));
        await SendAsync(admin);

        Assert.Equal([before.Subject, "[Test holding] Statements overdue: MILL, Q4 2024"], SubjectsTo(miller));
        Assert.Single(alerting.Mail.To(farmer.Email));
    }

    [Fact]
    public async Task Remind_now_mails_once_a_day_and_names_those_whom_it_cannot_reach()
    {
        var admin = await alerting.TenantAsync(rule: null);
        await admin.ImportAsync(Csv(("MILL", "2024Q3", Sound), ("FARM", "2024Q3", Sound), ("SHOP", "2024Q4", Sound)));
        var miller = await EnrolAsync(admin, "submitter", "MILL", "SHOP");

        var first = await admin.PostAsync("/filings/reminders", new { period = "2024Q4" });
        var second = await admin.PostAsync("/filings/reminders", new { period = "2024Q4" });
        Assert.Equal((1, "[\"FARM\"]"), (first.Count("people"), first["unreachable"]!.ToJsonString()));
        Assert.Equal((0, 1), (second.Count("people"), second.Count("already_reminded")));

        await SendAsync(admin);
        Assert.Equal(["[Test holding] Statements to file: MILL, Q4 2024"], SubjectsTo(miller));
    }

    [Fact]
    public async Task Reviewers_hear_of_what_waits_at_most_hourly_and_a_submitter_of_a_return()
    {
        var admin = await alerting.TenantAsync(rule: null);
        var submitter = await admin.WithApprovalAsync("MILL", "FARM");
        var analyst = await EnrolAsync(admin, "analyst");
        var viewer = await EnrolAsync(admin, "viewer");
        var miller = await EnrolAsync(admin, "submitter", "MILL");

        await submitter.SubmitAsync("MILL", "2024Q4", Sound);
        await SendAsync(admin);
        await submitter.SubmitAsync("FARM", "2024Q4", Sound);
        await SendAsync(admin);
        Assert.Equal(["[Test holding] Waiting for approval: MILL, Q4 2024"], SubjectsTo(analyst));

        alerting.Clock.Advance(TimeSpan.FromHours(1));
        await admin.PostAsync($"{StatementPath("MILL")}/return", new { comment = "<b>Cash</b> is too high." });
        await SendAsync(admin);
        Assert.Equal("[Test holding] Waiting for approval: FARM, Q4 2024", SubjectsTo(analyst)[^1]);
        Assert.Contains("&lt;b&gt;Cash&lt;/b&gt; is too high.", Assert.Single(alerting.Mail.To(miller.Email)).HtmlBody);
        Assert.Empty(alerting.Mail.To(viewer.Email));
    }

    [Fact]
    public async Task A_promoted_submitter_cannot_approve_its_own_figures_nor_can_the_keys_that_it_makes()
    {
        var admin = await alerting.TenantAsync(rule: null);
        await admin.WithApprovalAsync("MILL");
        var services = alerting.Service.Services;
        var store = services.GetRequiredService<IDocumentStore>();
        var progress = services.GetRequiredService<IScoringProgress>();
        var author = new Author($"person:{Guid.NewGuid()}", "Olha");
        var tenants = await TenantDirectory.AllAsync(store, Cancellation);
        var incarnation = tenants.Single(tenant => tenant.Id == admin.Tenant).Incarnation;
        var asSubmitter = new Caller(admin.Tenant, author, Role.Submitter, ["MILL"]) { Incarnation = incarnation };
        var asAdmin = asSubmitter with { Role = Role.Admin, Enterprises = null };
        var period = Quarter.Parse("2024Q4");
        var items = Sound.ToDictionary(item => item.Key, item => JsonSerializer.SerializeToElement(item.Value));
        await StatementCommands.SubmitAsync(
            "MILL", period, new(12, items), asSubmitter, store, alerting.Clock, new(), progress, Cancellation);

        var own = await ProposalCommands.ApproveAsync("MILL", period, null, asAdmin, store, alerting.Clock, progress, Cancellation);
        Assert.Equal(403, own.Failure?.Status);

        var made = await Keys.CreateAsync(new("mine", "admin"), asAdmin, store, alerting.Clock, Cancellation);
        var key = admin.Service.WithKey(made.Value!.ApiKey);
        foreach (var client in new[] { key, await key.AsAsync("analyst") })
            Assert.Equal(HttpStatusCode.Forbidden, await client.StatusAsync("POST", $"{StatementPath("MILL")}/approval"));
        Assert.Equal("accepted", (await admin.ApproveAsync("MILL")).Text("outcome"));
    }

    private static async Task<ApiClient> CompleteCopyAsync(ApiClient admin, string options)
    {
        var id = $"c-{Guid.NewGuid():N}";
        var backup = await CompleteBackupTests.BackUpAsync(admin);
        var reply = await CompleteBackupTests.RestoreAsync(admin.Service, backup, $"id={id}{options}");
        return admin.Service.WithKey(reply.Succeeded().Json.Text("api_key"), id);
    }

    private string[] SubjectsTo(Person person) => [.. alerting.Mail.To(person.Email).Select(mail => mail.Subject ?? "")];

    private async Task SetDeadlineAsync(ApiClient admin, int daysFromToday)
    {
        var days = Today.DayNumber - YearEnd.DayNumber + daysFromToday;
        await admin.PutAsync("/calendar", new { days_after_quarter = 30, days_after_year = days });
    }

    private Task SendAsync(ApiClient admin) =>
        alerting.Service.Services.GetRequiredService<FilingMailer>().SendDueAsync(admin.Tenant, Cancellation);

    private async Task<Person> EnrolAsync(ApiClient admin, string role, params string[] enterprises)
    {
        var invitation = await admin.PostAsync("/invitations", new { email = $"{Guid.NewGuid():N}@example.org", role, enterprises });
        await using var scope = alerting.Service.Services.CreateAsyncScope();
        var acceptance = scope.ServiceProvider.GetRequiredService<InvitationAcceptance>();
        var secret = invitation.Text("path").Split('/')[^1];
        var session = await acceptance.WithPasswordAsync(secret, $"The {role}", $"{Guid.NewGuid()}", Cancellation);
        var user = await scope.ServiceProvider.GetRequiredService<Sessions>().FindAsync(session.Value!.Id, Cancellation);
        return user!.Person!;
    }
}
