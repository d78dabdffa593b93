using System.Security.Cryptography;
using System.Text;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Released;

// The work that was under way, or waiting, when the release was killed.
public abstract partial class ReleasedDatabaseTests
{
    [Fact]
    public async Task The_half_done_import_ends_as_it_does_in_the_release_and_stores_nothing_twice()
    {
        var import = await released.ImportAsync();

        Assert.Equal("done", import.Text("status"));
        SameAnswers.AssertKept(Answers.At("import.counts"), import, "import");
        await SameAnswers.AssertAsync(released.Importer, Answers.At("import.answers"));
        var statements = await released.Sql.ListAsync(
            "select type from monitoring.mt_events where tenant_id = 'census' and type like 'statement%'");
        Assert.Equal(Answers.Count("import.counts.accepted"), statements.Count);
        Assert.Empty(await released.Sql.ListAsync("select import_id::text from monitoring.upload_chunks"));
    }

    [Fact]
    public async Task The_queued_fit_is_done_as_it_was_asked_for()
    {
        var fit = await released.FitAsync();

        Assert.Equal("done", fit.Text("status"));
        Assert.False((bool)fit["adopted"]!);
        SameAnswers.AssertKept(Answers["fit"], fit, "fit");
    }

    [Fact]
    public async Task The_waiting_retry_arrives_once_with_its_id_and_body_and_a_valid_signature()
    {
        var pending = $"/subscriptions/{Answers.Text("webhook.subscription")}/deliveries?status=pending";
        await Eventually.TrueAsync(async () => (await released.AdminOf("holding").ListAsync(pending)).Length == 0);

        var posted = Assert.Single(released.Receiver.Received);
        Assert.Equal(Answers.Text("webhook.id"), posted.Id);
        Assert.Equal(Answers.Text("webhook.body"), posted.Body);
        var key = Convert.FromBase64String(Answers.Text("webhook.secret")["whsec_".Length..]);
        var signed = Encoding.UTF8.GetBytes($"{posted.Id}.{posted.Headers["webhook-timestamp"]}.{posted.Body}");
        Assert.Equal($"v1,{Convert.ToBase64String(HMACSHA256.HashData(key, signed))}", posted.Headers["webhook-signature"].ToString());
    }

    [Fact]
    public async Task The_waiting_digest_goes_out()
    {
        var mail = Assert.Single(await released.Mail.WaitForAsync(Answers.Text("digest_address"), 1));

        Assert.StartsWith("[Demo holding] ", mail.Subject);
        Assert.All(["Пекарня «Колос»", "MILL", "DAIRY"], enterprise => Assert.Contains(enterprise, mail.TextBody));
    }

    /// <summary>The two tests above show that nobody is sent anything more than what was waiting.</summary>
    [Fact]
    public async Task The_first_scan_puts_every_open_alert_in_a_case()
    {
        var admin = released.AdminOf("holding");
        await released.Mail.WaitForAsync(Answers.Text("digest_address"), 1);

        var alerts = await admin.ListAsync("/alerts?status=open&limit=10000");
        var inCases = (await admin.ListAsync("/cases?status=open&limit=10000")).SelectMany(found => found.List("alerts"));
        Assert.NotEmpty(alerts);
        Assert.Equal(alerts.Select(alert => alert.Text("id")).Order(), inCases.Select(alert => alert.Text("id")).Order());
    }

    [Fact]
    public async Task Every_waiting_message_is_handled_and_none_is_dead_lettered()
    {
        Assert.NotEmpty(released.WaitingMessages);

        await Eventually.TrueAsync(async () => !(await released.UnhandledMessagesAsync()).Intersect(released.WaitingMessages).Any());

        Assert.Empty(await released.Sql.ListAsync("select message_type from wolverine.wolverine_dead_letters"));
    }

    [Fact]
    public async Task Every_enqueued_job_succeeds_once()
    {
        var failures = await released.Sql.ListAsync("select data::text from hangfire.state where name = 'Failed'");
        var succeeded = await released.Sql.ListAsync("select jobid::text from hangfire.state where name = 'Succeeded'");

        Assert.True(failures.Count == 0, string.Join('\n', failures));
        Assert.NotEmpty(released.EnqueuedJobs);
        Assert.All(released.EnqueuedJobs, job => Assert.Single(succeeded, job));
    }

    [Fact]
    public async Task The_recurring_jobs_are_those_of_a_new_database_and_each_runs_again()
    {
        const string Definitions =
            "select key || ' ' || value from hangfire.hash where field in ('Job', 'Cron', 'Error') order by key, field";
        var newDatabase = new PlainSql((await shared.GetAsync()).Database);
        Assert.Equal(await newDatabase.ListAsync(Definitions), await released.Sql.ListAsync(Definitions));

        // Every job of the release runs each minute. The daily fetching of rates is not due while a test lasts.
        var lastReleasedJob = released.EnqueuedJobs.Max(job => long.Parse(job, null));
        var notYetRun =
            $"""
            select value from hangfire.set where key = 'recurring-jobs'
                and 'recurring-job:' || value in (select key from hangfire.hash where field = 'Cron' and value = '* * * * *')
            except
            select trim(both '"' from parameter.value)
            from hangfire.jobparameter parameter join hangfire.job on job.id = parameter.jobid
            where parameter.name = 'RecurringJobId' and job.statename = 'Succeeded' and job.id > {lastReleasedJob}
            """;
        await Eventually.TrueAsync(async () => (await released.Sql.ListAsync(notYetRun)).Count == 0);
    }
}
