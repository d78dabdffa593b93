using System.Text.Json.Nodes;
using Monitoring.Service.Tests.Operations.Backups;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Released;

/// <summary>The files beside this are what a release gave its users. Never change one: add the next release's beside it.</summary>
public sealed class ReleasedTests(SharedService shared)
{
    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "Released");

    [Fact]
    public async Task The_API_keeps_every_released_route_parameter_and_field()
    {
        var now = new ApiPromises(await DocumentAsync());
        Assert.NotEmpty(Directory.GetFiles(Folder, "openapi-*.json"));
        foreach (var file in Directory.GetFiles(Folder, "openapi-*.json"))
            Assert.Empty(new ApiPromises(JsonNode.Parse(File.ReadAllText(file))!).BrokenBy(now));
    }

    [Fact]
    public async Task A_lost_field_and_a_new_demand_are_noticed()
    {
        var changed = await DocumentAsync();
        var before = new ApiPromises(changed.DeepClone());
        changed.At("components.schemas.Receipt.properties")!.AsObject().Remove("recorded_at");
        changed.At("components.schemas.StatementBody.required")!.AsArray().Add("sector");
        var broken = before.BrokenBy(new(changed)).ToList();
        Assert.Contains(broken, line =>
            line.StartsWith("gone: put ", StringComparison.Ordinal) && line.EndsWith(".recorded_at", StringComparison.Ordinal));
        Assert.Contains(broken, line =>
            line.StartsWith("now required: (put ", StringComparison.Ordinal) && line.EndsWith("sector)", StringComparison.Ordinal));
    }

    [Fact]
    public async Task The_first_backup_format_is_restored_whole()
    {
        var (service, backup) = (await shared.GetAsync(), File.ReadAllBytes(Path.Combine(Folder, "version-1.backup.gz")));
        var admin = await BackupTests.RestoreAsync(service, backup);

        JsonNode[] Lines(byte[] file) => [.. BackupTests.Unpack(file).TrimEnd().Split('\n').Skip(1).Select(line => JsonNode.Parse(line)!)];
        var (released, restored) = (Lines(backup), Lines(await BackupTests.BackUpAsync(admin)));
        Assert.Equal(released.Length, restored.Length);
        Assert.All(
            released.Zip(restored), pair => Assert.True(Holds(pair.Second, pair.First), $"{pair.Second} has lost part of {pair.First}"));

        var expected = File.ReadAllLines(Path.Combine(Folder, "version-1.scores.csv")).Select(line => line.Split(',')).ToList();
        var actual = (await admin.TextAsync("/assessments?format=csv")).TrimEnd().Split('\n').Select(line => line.Split(',')).ToList();
        var columns = Array.ConvertAll(expected[0], column => Array.IndexOf(actual[0], column));
        Assert.Equal(expected, actual.Select(row => Array.ConvertAll(columns, column => row[column])));
        Assert.NotEmpty(await admin.ListAsync("/alerts?status=acknowledged"));
    }

    /// <summary>A later release may add fields to an event, but keeps all that it had.</summary>
    private static bool Holds(JsonNode? now, JsonNode? then) => then switch
    {
        JsonObject fields => now is JsonObject && fields.All(field => Holds(now[field.Key], field.Value)),
        JsonArray items =>
            now is JsonArray list && list.Count == items.Count && list.Zip(items).All(pair => Holds(pair.First, pair.Second)),
        _ => JsonNode.DeepEquals(now, then),
    };

    private async Task<JsonNode> DocumentAsync() =>
        JsonNode.Parse(await (await shared.GetAsync()).Http.GetStringAsync("/openapi/v1.json", TestContext.Current.CancellationToken))!;
}
