using System.IO.Compression;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Marten;
using Microsoft.Extensions.DependencyInjection;
using Monitoring.Platform.Operations.Backups;
using Monitoring.Service.Tests.Alerting;
using Monitoring.Service.Tests.Alerting.Cases;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Operations.Backups;

public sealed class DamagedBackupTests(SharedService shared)
{
    private static readonly string[] OddValues =
        ["null", "0", "-1", "1e999", "true", "\"\"", "\"x\"", "\"\\u0000\"", "[]", "[null]", "{}", $"\"{new string('w', 5_000)}\""];

    private static Task<string[]>? sample;

    [Theory]
    [InlineData("enterprise_described", "description", null, "data.description is missing")]
    [InlineData("enterprise_described", "description.tags", "[null]", "data.description.tags[0] is missing")]
    [InlineData("statement_submitted", "statement", null, "data.statement is missing")]
    [InlineData("statement_submitted", "statement.period", null, "data.statement.period is missing")]
    [InlineData("statement_submitted", "by", "null", "data.by is missing")]
    [InlineData("statement_submitted", "statement.name", "\"\\u0000\"", "U+0000")]
    [InlineData("rule_saved", "rule.scope", "null", "data.rule.scope is missing")]
    [InlineData("rule_saved", "rule.quarters", "0", "quarters must be from")]
    [InlineData("alert_raised", "evidence", null, "data.evidence is missing")]
    [InlineData("alert_raised", "severity", "\"Warning, Critical\"", "data.severity cannot have this value")]
    [InlineData("case_opened", "subject.id", "\"\"", "subject is empty or too long")]
    [InlineData("case_opened", "alerts", "[null]", "data.alerts[0] is missing")]
    public async Task An_event_that_cannot_be_applied_is_refused_with_its_line(string type, string path, string? value, string cause)
    {
        var lines = await SampleAsync();
        var index = Array.FindIndex(lines, line => line.Contains($"\"{type}\"", StringComparison.Ordinal));
        var damaged = JsonNode.Parse(lines[index])!;
        var steps = path.Split('.');
        var parent = steps[..^1].Aggregate(damaged["data"]!, (node, step) => node[step]!).AsObject();
        parent.Remove(steps[^1]);
        if (value is not null)
            parent[steps[^1]] = JsonNode.Parse(value);
        lines[index] = damaged.ToJsonString();

        var reply = await RestoreAsync(Pack(lines));

        reply.IsInvalid("body");
        Assert.Contains($"at line {index + 1}:", reply.Text);
        Assert.Contains(cause, reply.Text);
    }

    [Theory]
    [InlineData("alert/00000000-0000-0000-0000-000000000001", "alert_raised", "already open")]
    [InlineData("alert/00000000-0000-0000-0000-000000000001", "alert_acknowledged", "out of place")]
    [InlineData("alert/no-id", "alert_raised", "at line")]
    [InlineData("case/00000000-0000-0000-0000-000000000001", "case_opened", "already has a case")]
    [InlineData("case/00000000-0000-0000-0000-000000000001", "case_commented", "out of place")]
    [InlineData("watch", "case_commented", "out of place")]
    public async Task An_alert_or_case_that_does_not_follow_from_the_others_is_refused(string stream, string type, string cause)
    {
        var lines = await SampleAsync();
        var added = JsonNode.Parse(lines.First(line => line.Contains($"\"{type}\"", StringComparison.Ordinal)))!;
        added["stream"] = stream;
        var end = new JsonObject { ["events"] = (int)JsonNode.Parse(lines[^1])!["events"]! + 1 };

        var reply = await RestoreAsync(Pack([.. lines[..^1], added.ToJsonString(), end.ToJsonString()]));

        reply.IsInvalid("body");
        Assert.Contains(cause, reply.Text);
    }

    [Fact]
    public async Task A_line_without_end_is_refused_before_it_fills_memory()
    {
        var lines = await SampleAsync();
        using var packed = new MemoryStream();
        await using (var packer = new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true))
        {
            packer.Write(Encoding.UTF8.GetBytes($"{lines[0]}\n"));
            var megabyte = Encoding.UTF8.GetBytes(new string('x', 1_000_000));
            for (var written = 0; written < 600; written++)
                packer.Write(megabyte);
        }

        var (failure, allocated) = Check(packed.ToArray(), await StoreAsync());

        Assert.Contains("line 2: it is longer than", failure);
        Assert.InRange(allocated, 0, 3L * BackupFile.MaxLineBytes);
    }

    [Fact]
    public async Task Random_damage_is_refused_in_few_words_or_else_restores_a_tenant_that_works()
    {
        var store = await StoreAsync();
        var random = new Random(9);
        var accepted = new List<byte[]>();
        for (var round = 0; round < 2_000; round++)
        {
            var backup = round % 4 == 0 ? WithBytesChanged(await SampleAsync(), random) : WithFieldChanged(await SampleAsync(), random);
            var (failure, allocated) = Check(backup, store);
            Assert.InRange(allocated, 0, 50_000_000);
            if (failure is null)
                accepted.Add(backup);
            else
                Assert.InRange(failure.Length, 1, 500);
        }

        Assert.InRange(accepted.Count, 10, 1_000);
        foreach (var backup in accepted.Take(10))
        {
            var copy = await BackupTests.RestoreAsync(await shared.GetAsync(), backup);
            await copy.ScanAsync();
            Assert.Equal(HttpStatusCode.OK, await copy.StatusAsync("GET", "/assessments"));
        }
    }

    private static (string? Failure, long Allocated) Check(byte[] backup, IDocumentStore store)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        var failure = new BackupReader(new MemoryStream(backup), store).Check(TestContext.Current.CancellationToken);
        return (failure?.Detail, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    private static byte[] WithFieldChanged(string[] lines, Random random)
    {
        var index = random.Next(lines.Length);
        var line = JsonNode.Parse(lines[index])!.AsObject();
        var fields = FieldsOf(line).ToList();
        var (parent, name) = fields[random.Next(fields.Count)];
        parent.Remove(name);
        if (random.Next(4) > 0)
            parent[name] = JsonNode.Parse(OddValues[random.Next(OddValues.Length)]);
        lines[index] = line.ToJsonString();
        return Pack(lines);
    }

    /// <summary>Changes a byte of the text or of the packed file.</summary>
    private static byte[] WithBytesChanged(string[] lines, Random random)
    {
        var isPacked = random.Next(2) == 0;
        var bytes = isPacked ? Pack(lines) : Encoding.UTF8.GetBytes(string.Join('\n', lines));
        bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
        return isPacked ? bytes : Pack(bytes);
    }

    private static IEnumerable<(JsonObject Parent, string Name)> FieldsOf(JsonNode? node) => node switch
    {
        JsonObject parent => parent.SelectMany(field => FieldsOf(field.Value).Prepend((parent, field.Key))),
        JsonArray items => items.SelectMany(FieldsOf),
        _ => [],
    };

    internal static byte[] Pack(string[] lines) => Pack(Encoding.UTF8.GetBytes(string.Join('\n', lines)));

    private static byte[] Pack(byte[] text)
    {
        using var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionLevel.Fastest))
            packer.Write(text);
        return packed.ToArray();
    }

    private async Task<IDocumentStore> StoreAsync() => (await shared.GetAsync()).Services.GetRequiredService<IDocumentStore>();

    private async Task<Reply> RestoreAsync(byte[] backup) =>
        await (await shared.GetAsync()).Operator.SendAsync("POST", $"/restores?id=d-{Guid.NewGuid():N}", backup);

    /// <summary>A copy of the lines of a backup that has events in every kind of stream.</summary>
    private async Task<string[]> SampleAsync() => [.. await (sample ??= MakeSampleAsync())];

    private async Task<string[]> MakeSampleAsync()
    {
        var admin = await shared.NewTenantAsync();
        var statement = new { items = Insolvent, months = 12, sector = "10.71", group = "food" };
        await admin.PutAsync("/enterprises/A/statements/2024Q4?wait=true", statement);
        await admin.PutAsync("/policy", new { version = 0, policy = new { min_peers = 8 } });
        var condition = new { kind = "ratio", ratio = "current_ratio", below = 100 };
        await admin.PostAsync("/rules", new { id = "illiquid", condition });
        await admin.PostAsync($"/alerts/{(await admin.ScanAsync())[0].Text("id")}/acknowledgement", new { comment = "Seen" });
        await admin.PatchAsync(await admin.CaseOfAsync("A"), new { due = "2020-01-31", comment = "Asked for a plan" });
        return BackupTests.Unpack(await BackupTests.BackUpAsync(admin)).TrimEnd('\n').Split('\n');
    }
}
