using System.IO.Compression;
using System.Text.Json.Nodes;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Released;

/// <summary>What <c>maker/make.py</c> saved of one release. README.md describes the files.</summary>
public sealed class ReleaseFiles(string version)
{
    public string ReadDump() => Unpack(Read("database.sql.gz"));

    public JsonNode ReadAnswers() => JsonNode.Parse(Unpack(Read("answers.json.gz")))!;

    public byte[] ReadBackup(string tenant) => Read($"{tenant}.backup.gz");

    /// <summary>The lines of a backup after its header, which names the tenant and the time of the backup.</summary>
    public static JsonArray EventsIn(byte[] backup)
    {
        var lines = Unpack(backup).TrimEnd().Split('\n').Skip(1);
        return [.. lines.Select(line => JsonNode.Parse(line))];
    }

    private static string Unpack(byte[] packed)
    {
        using var unpacked = new GZipStream(new MemoryStream(packed), CompressionMode.Decompress);
        using var reader = new StreamReader(unpacked);
        return reader.ReadToEnd();
    }

    private byte[] Read(string name) =>
        File.ReadAllBytes(Checkout.PathOf("tests", "Monitoring.Service.Tests", "Released", version, name));
}
