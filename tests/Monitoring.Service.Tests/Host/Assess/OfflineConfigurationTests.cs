using System.CommandLine;
using System.Text;
using Monitoring.Host.Assess;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Support.Fixtures;

namespace Monitoring.Service.Tests.Host.Assess;

/// <summary>Policies and benchmarks pass between the command line and the platform.</summary>
public sealed class OfflineConfigurationTests(SharedService shared) : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Assess_scores_as_the_platform_does_by_the_policy_that_it_gives()
    {
        var admin = await shared.NewTenantAsync();
        var panel = Panel(enterprises: 24, quarters: 5);
        await admin.ImportAsync(panel);
        await admin.PutAsync(
            "/policy?wait=true", new { version = 0, policy = new { cohort_by = "all", life_cycle = new { trim = "median" } } });

        var run = Assess(Write("panel.csv", panel), "--policy", Write("policy.json", await admin.TextAsync("/policy")));
        Assert.Equal(0, run.Exit);
        Assert.Equal(Lines(await admin.TextAsync("/assessments?format=csv")), Lines(run.Output));
    }

    [Fact]
    public async Task A_benchmark_that_assess_writes_serves_it_and_a_tenant_alike()
    {
        var panel = Panel(enterprises: 20, quarters: 1, sectors: 1);
        var benchmark = Path.Combine(folder.Path, "register.json");
        var alone = string.Join('\n', panel.Split('\n')[..2]);
        var full = Lines(Assess(Write("panel.csv", panel), "--write-benchmark", benchmark).Output);

        var scored = Lines(Assess(Write("alone.csv", alone), "--benchmark", benchmark).Output);
        Assert.Contains(",1,register,", scored[0], StringComparison.Ordinal);
        Assert.Contains(scored[0].Replace(",1,register", ",20,", StringComparison.Ordinal), full);

        var admin = await shared.NewTenantAsync();
        await admin.PostAsync("/benchmarks", await File.ReadAllBytesAsync(benchmark, TestContext.Current.CancellationToken));
        await admin.ImportAsync(alone);
        Assert.Equal(scored, Lines(await admin.TextAsync("/assessments?format=csv")));
    }

    [Theory]
    [InlineData("--policy", """{"min_peers": 0}""", "min_peers must be from 2")]
    [InlineData("--policy", null, "could not be read")]
    [InlineData("--benchmark", "{}", "cohorts must be given")]
    [InlineData("--write-benchmark", null, "No cohort has 20 members")]
    public void Nothing_is_scored_by_rules_that_cannot_be_used(string option, string? contents, string words)
    {
        var path = contents is null ? Path.Combine(folder.Path, "absent.json") : Write("rules.json", contents);
        var run = Assess(Write("panel.csv", Panel(enterprises: 2, quarters: 1)), option, path);
        Assert.Equal((1, ""), (run.Exit, run.Output));
        Assert.Contains(words, run.Error);
    }

    private static string[] Lines(string csv) => [.. csv.TrimEnd().Split('\n').Order(StringComparer.Ordinal)];

    private static (int Exit, string Output, string Error) Assess(params string[] arguments)
    {
        using var output = new MemoryStream();
        using var error = new StringWriter();
        var exit = new AssessCommand(TimeProvider.System, () => output).Parse([.. arguments, "--format", "csv"])
            .Invoke(new InvocationConfiguration { Error = error });
        return (exit, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
    }

    private string Write(string name, string contents)
    {
        var path = Path.Combine(folder.Path, name);
        File.WriteAllText(path, contents);
        return path;
    }
}
