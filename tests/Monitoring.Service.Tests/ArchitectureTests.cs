using System.Reflection;

namespace Monitoring.Service.Tests;

public sealed class ArchitectureTests
{
    /// <summary>Each may refer only to those before it.</summary>
    private static readonly string[] Layers =
        ["Monitoring.Analysis", "Monitoring.Learning", "Monitoring.Import", "Monitoring.Platform", "Monitoring.Web", "monitoring"];

    [Theory]
    [InlineData("Monitoring.Analysis")]
    [InlineData("Monitoring.Learning")]
    [InlineData("Monitoring.Import")]
    [InlineData("Monitoring.Platform")]
    [InlineData("Monitoring.Web")]
    public void References_point_one_way(string layer) =>
        Assert.Empty(ReferencesOf(layer).Intersect(Layers[Array.IndexOf(Layers, layer)..]));

    [Theory]
    [InlineData("Monitoring.Analysis")]
    [InlineData("Monitoring.Learning")]
    [InlineData("Monitoring.Import")]
    public void The_engine_the_fitting_and_the_readers_know_no_framework_or_network(string layer) =>
        Assert.DoesNotContain(ReferencesOf(layer), name => name.Split('.') is ["Marten" or "Wolverine" or "Npgsql" or "Hangfire", ..]
            or ["Microsoft", "AspNetCore" or "Extensions", ..] or ["System", "Net", ..]);

    [Fact]
    public void Only_the_fitting_knows_ML_NET()
    {
        var users = Layers.Where(layer => ReferencesOf(layer).Any(name => name.StartsWith("Microsoft.ML", StringComparison.Ordinal)));
        Assert.Equal(["Monitoring.Learning"], users);
    }

    private static IEnumerable<string> ReferencesOf(string layer) =>
        Assembly.Load(layer).GetReferencedAssemblies().Select(name => name.Name!);
}
