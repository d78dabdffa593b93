using System.Net;
using Monitoring.Service.Tests.Filings.Proposals;
using Monitoring.Service.Tests.Operations.Backups;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Filings.Proposals.RoundClient;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Filings.Rounds;

public sealed class PeriodLockTests(SharedService shared)
{
    private const string Lock = "/periods/2024Q4/lock";
    private const string Unlock = "/periods/2024Q4/unlock";

    [Fact]
    public async Task A_locked_quarter_takes_nothing_until_it_is_unlocked_with_a_reason()
    {
        var admin = await shared.NewTenantAsync();
        var mill = StatementPath("MILL");
        await admin.SubmitAsync("MILL", "2024Q4", Sound);
        var submitter = await admin.WithApprovalAsync("MILL");
        await submitter.SubmitAsync("MILL", "2024Q4", Insolvent);
        var locked = (await admin.SendAsync("PUT", Lock)).Succeeded().Json;

        foreach (var client in new[] { admin, submitter })
        {
            Assert.Equal(HttpStatusCode.Conflict, await client.StatusAsync("PUT", mill, new { months = 12, items = Insolvent }));
            Assert.Equal(HttpStatusCode.Conflict, await client.StatusAsync("DELETE", mill));
        }

        Assert.Equal(HttpStatusCode.Conflict, await admin.StatusAsync("POST", $"{mill}/approval"));
        (await admin.SendAsync("POST", Unlock, new { })).IsInvalid("reason");
        (await admin.SendAsync("PUT", "/periods/2999Q1/lock")).IsInvalid("period");
        await admin.PostAsync(Unlock, new { reason = "FARM's audit." });
        await admin.ApproveAsync("MILL");
        Assert.DoesNotContain("FARM", await submitter.TextAsync(Lock));

        var copy = await BackupTests.RestoreAsync(admin.Service, await BackupTests.BackUpAsync(admin));
        Assert.Equal("FARM's audit.", (await copy.GetAsync(Lock)).List("history")[0].Text("comment"));
        var then = Uri.EscapeDataString(locked.List("history")[0].Text("at"));
        Assert.Equal(["MILL locked"], await copy.StatesAsync($"period=2024Q4&as_of={then}"));
        Assert.Equal(["MILL approved"], await copy.StatesAsync());
    }

    [Fact]
    public async Task An_import_and_an_undoing_refuse_the_locked_quarters_rows_and_take_the_rest()
    {
        var admin = await shared.NewTenantAsync();
        var first = await admin.ImportAsync(Csv(("MILL", "2024Q3", Sound), ("MILL", "2024Q4", Sound)));
        await admin.PutAsync(Lock, new { });

        var second = await admin.ImportAsync(Csv(("FARM", "2024Q3", Sound), ("FARM", "2024Q4", Sound)));
        Assert.Equal((1, 1), (second.Count("accepted"), second.Count("refused")));
        Assert.Equal("period-locked", second.List("problems")[0].Text("code"));

        var undoing = await admin.UndoAsync(first);
        Assert.Equal((1, 1), (undoing.Count("withdrawn"), undoing.Count("refused")));
        Assert.Equal(2100, await admin.CashInForceAsync("MILL"));

        await admin.PostAsync(Unlock, new { reason = "The wrong file." });
        Assert.Equal(1, (await admin.UndoAsync(first)).Count("withdrawn"));
    }

    [Fact]
    public async Task No_filing_or_import_that_races_with_the_lock_is_stored_after_it()
    {
        var admin = await shared.NewTenantAsync();
        var rows = Enumerable.Range(0, 50).Select(number => ($"I{number}", "2024Q4", Sound));
        Task<HttpStatusCode> FileAsync(int number) =>
            admin.StatusAsync("PUT", StatementPath($"S{number}"), new { months = 12, items = Sound });

        var importing = admin.ImportAsync(Csv(rows));
        var before = Enumerable.Range(0, 10).Select(FileAsync).ToList();
        var locking = admin.PutAsync(Lock, new { });
        var statuses = await Task.WhenAll([.. before, .. Enumerable.Range(10, 10).Select(FileAsync)]);
        await Task.WhenAll(importing, locking);

        Assert.All(statuses, status => Assert.True(status is HttpStatusCode.OK or HttpStatusCode.Conflict, $"{status}"));
        var last = $"select type from monitoring.mt_events where tenant_id = '{admin.Tenant}' order by seq_id desc limit 1";
        Assert.Equal("period_locked", await RawDatabase.SqlAsync(admin.Service, last));
    }

    [Fact]
    public async Task Settings_are_off_at_first_keep_what_is_left_out_and_refuse_nonsense()
    {
        var admin = await shared.NewTenantAsync();
        var first = await admin.GetAsync("/filing-settings");
        Assert.Equal((false, false), ((bool)first["approval"]!, (bool)first["reminders"]!));

        await admin.PutAsync("/filing-settings", new { remind_days_before = new[] { 0, 3, 3 } });
        var changed = await admin.PutAsync("/filing-settings", new { approval = true });
        Assert.Equal("[3,0]", changed["remind_days_before"]!.ToJsonString());
        (await admin.SendAsync("PUT", "/filing-settings", new { remind_days_after = new[] { 0 } })).IsInvalid("remind_days_after");
        (await admin.SendAsync("PUT", "/filing-settings", new { language = "de" })).IsInvalid("language");
    }
}
