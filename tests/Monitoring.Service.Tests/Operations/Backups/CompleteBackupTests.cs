using System.CommandLine;
using System.IO.Compression;
using System.Net;
using System.Text;
using Marten;
using Microsoft.Extensions.DependencyInjection;
using Monitoring.Analysis.Messages;
using Monitoring.Host;
using Monitoring.Host.Remote;
using Monitoring.Platform.Alerting.Channels;
using Monitoring.Platform.Alerting.Channels.Email;
using Monitoring.Platform.Alerting.Subscriptions;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Operations.Backups.Complete;
using Monitoring.Platform.Tenancy.People;
using Monitoring.Platform.Tuning.Fitting;
using Monitoring.Service.Tests.Alerting;
using Monitoring.Service.Tests.Support;
using Npgsql;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Operations.Backups;

public sealed class CompleteBackupTests(AlertingService alerting, SharedService shared) : IClassFixture<AlertingService>
{
    private const string Phrase = "a long way from home";
    private const string Password = "correct horse battery";

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    private TestService Home => alerting.Service;

    [Fact]
    public async Task A_tenant_that_was_deleted_and_restored_keeps_every_integration()
    {
        await using var receiver = await WebhookReceiver.StartAsync();
        var admin = await alerting.TenantAsync();
        var member = await JoinAsync(admin);
        var invited = await admin.PostAsync("/invitations", new { email = NewAddress(), role = "viewer" });
        var webhook = await admin.PostAsync("/subscriptions", new { channel = "webhook", url = receiver.Url });
        var subscription = $"/subscriptions/{webhook.Text("id")}";
        var daily = NewAddress();
        await admin.PostAsync("/subscriptions", new { channel = "email", address = daily, digest = "day" });
        var import = $"/imports/{(await admin.ImportAsync(Csv(("A", "2024Q4", Insolvent), ("B", "never", Sound)))).Text("id")}";
        await StoreFitAsync(admin.Tenant);
        receiver.AnswerWith(503, "Retry-After", "600");
        await admin.ScanAsync();
        await admin.AttemptedAsync(subscription);
        string[] views =
            ["/people", "/invitations", "/subscriptions", $"{subscription}/deliveries", "/imports", $"{import}/problems", "/fits"];
        var before = await Task.WhenAll(views.Select(admin.TextAsync));
        var link = await UnsubscribePathAsync(admin.Tenant);

        var backup = await BackUpAsync(admin);
        await Home.Operator.DeleteAsync($"/tenants/{admin.Tenant}?confirm={admin.Tenant}");
        (await RestoreAsync(Home, backup)).Succeeded();

        Assert.Equal(before, await Task.WhenAll(views.Select(admin.TextAsync)));
        Assert.False(await SignInFailsAsync(Home, member, Password));
        Assert.False((await Get<InvitationAcceptance>(Home).DescribeAsync(invited.Text("secret"), Cancellation)).Failed);

        receiver.AnswerWith(200);
        await alerting.PassAsync(TimeSpan.FromDays(1));
        var retried = (await receiver.WaitForAsync(2))[^1];
        var sentAt = DateTimeOffset.FromUnixTimeSeconds(long.Parse(retried.Headers["webhook-timestamp"]!, provider: null));
        var signature = new StandardWebhooks.StandardWebhook(webhook.Text("secret")).Sign(retried.Id, sentAt, retried.Body);
        Assert.Equal(receiver.Received[0].Id, retried.Id);
        Assert.Equal(signature, retried.Headers["webhook-signature"]);

        await admin.ScanAsync();
        await alerting.Mail.WaitForAsync(daily, 1);
        Assert.Equal(HttpStatusCode.OK, (await Home.Http.PostAsync(link, null, Cancellation)).StatusCode);
        Assert.Equal(1, (int)(await admin.PostAsync($"{import}/undo?wait=true"))["withdrawn"]!);
    }

    [Fact]
    public async Task A_copy_beside_the_original_takes_none_of_its_credentials_and_sends_nothing()
    {
        var admin = await alerting.TenantAsync();
        var member = await JoinAsync(admin);
        await admin.PostAsync("/invitations", new { email = NewAddress(), role = "viewer" });
        await admin.PostAsync("/subscriptions", new { channel = "email", address = NewAddress() });
        var problems = $"/imports/{(await admin.ImportAsync(Csv(("A", "2024Q4", Sound), ("B", "never", Sound)))).Text("id")}/problems";
        var backup = await BackUpAsync(admin);
        await Get<Passwords>(Home).ChangeAsync(member, Password, "a newer password", Cancellation);

        var restored = (await RestoreAsync(Home, backup, $"id={admin.Tenant}-copy")).Succeeded();

        var copy = Home.WithKey(restored.Json.Text("api_key"), restored.Json.Text("id"));
        Assert.Equal(admin.Tenant, (await admin.GetAsync("/me")).Text("tenant.id"));
        Assert.Single(await copy.ListAsync("/keys"));
        Assert.Empty(await copy.ListAsync("/invitations"));
        Assert.Equal(member, Assert.Single(await copy.ListAsync("/people")).Text("email"));
        Assert.True(await SignInFailsAsync(Home, member, Password));
        Assert.Equal("turned_off", Assert.Single(await copy.ListAsync("/subscriptions")).Text("stopped"));
        Assert.NotEqual(await UnsubscribePathAsync(admin.Tenant), await UnsubscribePathAsync(copy.Tenant));
        Assert.NotEmpty(await copy.ListAsync(problems));
        Assert.Equal(await admin.TextAsync(problems), await copy.TextAsync(problems));
        Assert.Equal(3, restored.Json["notes"]!.AsArray().Count);
    }

    [Fact]
    public async Task In_another_installation_an_account_with_the_same_address_is_neither_changed_nor_let_in()
    {
        var admin = await alerting.TenantAsync();
        var member = await JoinAsync(admin);
        await admin.PostAsync("/subscriptions", new { channel = "email", address = NewAddress() });
        var elsewhere = await shared.GetAsync();
        await JoinAsync(await shared.NewTenantAsync(), member, "somebody else's password");

        var restored = (await RestoreAsync(elsewhere, await BackUpAsync(admin), "quiet=true")).Succeeded();

        var moved = elsewhere.WithKey(admin.Key);
        Assert.Empty(await moved.ListAsync("/people"));
        Assert.Contains($"{member} was left out", restored.Text);
        Assert.True(await SignInFailsAsync(elsewhere, member, Password));
        Assert.Equal("turned_off", Assert.Single(await moved.ListAsync("/subscriptions")).Text("stopped"));
    }

    [Fact]
    public async Task A_wrong_passphrase_or_an_altered_file_restores_nothing()
    {
        var admin = await alerting.TenantAsync();
        var backup = await BackUpAsync(admin);
        var id = $"{admin.Tenant}-copy";
        byte[] altered = [.. backup[..^40], (byte)~backup[^40], .. backup[^39..]];

        (await RestoreAsync(Home, backup, $"id={id}", "not the passphrase")).IsInvalid("passphrase");
        (await RestoreAsync(Home, altered, $"id={id}")).IsInvalid("body");
        (await RestoreAsync(Home, backup[..^1], $"id={id}")).IsInvalid("body");
        (await Home.Operator.SendAsync("POST", $"/tenants/{admin.Tenant}/complete-backup")).IsInvalid("passphrase");

        Assert.Contains("needs its passphrase", (await Home.Operator.SendAsync("POST", $"/restores?id={id}", backup)).Text);
        Assert.Equal(HttpStatusCode.NotFound, await Home.Operator.StatusAsync("DELETE", $"/tenants/{id}?confirm={id}"));
    }

    [Theory]
    [InlineData(1 << 17, 0, true)]
    [InlineData(1 << 17, 16, false)]
    [InlineData(150_000, 0, true)]
    public async Task Encryption_spans_chunks_and_notices_a_dropped_one(int size, int dropped, bool isWhole)
    {
        var plain = new byte[size];
        new Random(7).NextBytes(plain);
        using var encrypted = new MemoryStream();
        await BackupEncryption.EncryptAsync(new MemoryStream(plain), encrypted, Phrase, Cancellation);
        encrypted.SetLength(encrypted.Length - dropped);

        using var decrypted = new MemoryStream();
        var failure = await BackupEncryption.DecryptAsync(encrypted, decrypted, Phrase, Cancellation);

        Assert.Equal(isWhole, failure is null);
        Assert.Equal(plain, decrypted.ToArray());
    }

    [Fact]
    public async Task An_edited_backup_cannot_plant_a_credential()
    {
        var admin = await alerting.TenantAsync();
        using var decrypted = new MemoryStream();
        await BackupEncryption.DecryptAsync(new MemoryStream(await BackUpAsync(admin)), decrypted, Phrase, Cancellation);
        using var edited = new MemoryStream();
        await using (var packer = new GZipStream(edited, CompressionLevel.Fastest, leaveOpen: true))
            packer.Write(Encoding.UTF8.GetBytes(BackupTests.Unpack(decrypted.ToArray()).Replace("\"Admin\"", "\"Operator\"")));
        using var encrypted = new MemoryStream();
        await BackupEncryption.EncryptAsync(new MemoryStream(edited.ToArray()), encrypted, Phrase, Cancellation);

        var asPlain = await Home.Operator.SendAsync("POST", "/restores?id=planted", decrypted.ToArray());
        var asOperator = await RestoreAsync(Home, encrypted.ToArray(), "id=planted");

        Assert.Contains("it is no event", asPlain.Text);
        Assert.Contains("operator's role", asOperator.Json.Text("detail"));
    }

    [Fact]
    public async Task The_commands_read_the_passphrase_from_a_file()
    {
        var admin = await alerting.TenantAsync();
        var folder = Directory.CreateTempSubdirectory();
        var backup = Path.Combine(folder.FullName, "backup");
        var phrase = Path.Combine(folder.FullName, "passphrase");
        await File.WriteAllTextAsync(phrase, "довга таємна фраза\n", Cancellation);
        using var error = new StringWriter();
        Task<int> RunAsync(params string[] arguments) => new RootCommand { new BackupCommand(), new RestoreCommand() }
            .Parse([.. arguments, "--passphrase-file", phrase, "--url", $"{Home.Http.BaseAddress}", "--key", Site.OperatorKey])
            .Run(new() { Output = TextWriter.Null, Error = error, ProcessTerminationTimeout = null });

        var saved = await RunAsync("backup", "--complete", "--tenant", admin.Tenant, "--out", backup);
        var restored = await RunAsync("restore", backup, "--tenant", $"{admin.Tenant}-copy");
        folder.Delete(recursive: true);

        Assert.True(saved == 0 && restored == 0, error.ToString());
        Assert.Contains("The key 'First admin' was left out", error.ToString());
    }

    [Fact]
    public async Task Every_table_is_either_carried_or_listed_as_not_carried()
    {
        await using var database = NpgsqlDataSource.Create(Home.Database);
        await using var query = database.CreateCommand("select array_agg(tablename::text) from pg_tables where schemaname = 'monitoring'");
        var tables = (string[])(await query.ExecuteScalarAsync(Cancellation))!;

        Assert.Empty(tables.Except(CarriedTable.All.Select(table => table.Name)).Except(CarriedTable.NotCarried));
    }

    [Fact]
    public async Task The_key_of_every_carried_table_includes_the_tenant()
    {
        var keyedByTenant = await new PlainSql(Home.Database).ListAsync(
            """
            select relname::text from pg_constraint key join pg_class on pg_class.oid = conrelid
            where contype = 'p' and pg_get_constraintdef(key.oid) like '%tenant_id%'
            """);

        Assert.Empty(CarriedTable.All.Where(table => !table.InDirectory).Select(table => table.Name).Except(keyedByTenant));
    }

    private static string NewAddress() => $"{Guid.NewGuid():N}@example.org";

    private static T Get<T>(Site site)
        where T : notnull => ((TestService)site).Services.CreateScope().ServiceProvider.GetRequiredService<T>();

    private static async Task<bool> SignInFailsAsync(Site site, string email, string password) =>
        (await Get<Passwords>(site).SignInAsync(email, password, Cancellation)).Failed;

    /// <returns>The new member's address.</returns>
    private static async Task<string> JoinAsync(ApiClient admin, string? email = null, string password = Password)
    {
        email ??= NewAddress();
        var link = await admin.PostAsync("/invitations", new { email, role = "analyst" });
        var invitations = Get<InvitationAcceptance>(admin.Service);
        var joined = await invitations.WithPasswordAsync(link.Text("secret"), "Member", password, Cancellation);
        Assert.False(joined.Failed);
        return email;
    }

    private static ByteArrayContent WithPassphrase(byte[] body, string passphrase) =>
        new(body) { Headers = { { Passphrase.Header, passphrase } } };

    internal static async Task<byte[]> BackUpAsync(ApiClient admin)
    {
        var reply = await admin.Service.Operator.SendAsync("POST", $"/tenants/{admin.Tenant}/complete-backup", WithPassphrase([], Phrase));
        return reply.Succeeded().Bytes;
    }

    internal static Task<Reply> RestoreAsync(Site site, byte[] backup, string query = "", string passphrase = Phrase) =>
        site.Operator.SendAsync("POST", $"/complete-restores?{query}", WithPassphrase(backup, passphrase));

    /// <summary>A real fit would need dozens of failures and some seconds.</summary>
    private async Task StoreFitAsync(string tenant)
    {
        var now = alerting.Clock.GetUtcNow();
        var fit = new FitJob(Guid.NewGuid(), tenant, Caller.Operator.Author, new StartFit(), now) { FinishedAt = now };
        await using var session = Get<IDocumentStore>(Home).LightweightSession(tenant);
        session.Store(fit.EndedAs(FitStatus.Refused, UserMessage.Of("too-few", "There are too few failures.")));
        await session.SaveChangesAsync(Cancellation);
    }

    private async Task<string> UnsubscribePathAsync(string tenant)
    {
        await using var session = Get<IDocumentStore>(Home).QuerySession(tenant);
        var subscriptions = await session.Query<Subscription>().ToListAsync(Cancellation);
        return Unsubscribe.PathOf(subscriptions.Single(subscription => subscription.Channel == Channel.Email));
    }
}
