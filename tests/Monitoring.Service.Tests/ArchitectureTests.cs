using System.Reflection;

namespace Monitoring.Service.Tests;

public sealed class ArchitectureTests
{
    /// <summary>Each may refer only to those before it.</summary>
    private static readonly string[] Layers =
        ["Monitoring.Analysis", "Monitoring.Import", "Monitoring.Platform", "Monitoring.Web", "monitoring"];

    [Theory]
    [InlineData("Monitoring.Analysis")]
    [InlineData("Monitoring.Import")]
    [InlineData("Monitoring.Platform")]
    [InlineData("Monitoring.Web")]
    public void References_point_one_way(string layer) =>
        Assert.Empty(ReferencesOf(layer).Intersect(Layers[Array.IndexOf(Layers, layer)..]));

    [Theory]
    [InlineData("Monitoring.Analysis")]
    [InlineData("Monitoring.Import")]
    public void The_engine_and_the_readers_know_no_framework_or_network(string layer) =>
        Assert.DoesNotContain(ReferencesOf(layer), name => name.Split('.') is ["Marten" or "Wolverine" or "Npgsql" or "Hangfire", ..]
            or ["Microsoft", "AspNetCore" or "Extensions", ..] or ["System", "Net", ..]);

    private static IEnumerable<string> ReferencesOf(string layer) =>
        Assembly.Load(layer).GetReferencedAssemblies().Select(name => name.Name!);
}
