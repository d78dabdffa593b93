using System.Text.RegularExpressions;
using Monitoring.Platform;
using Monitoring.Service.Tests.Support;
using NetArchTest.Rules;

namespace Monitoring.Service.Tests;

/// <summary>Holds the shape of Monitoring.Platform: eight modules, each of which uses only those before it.</summary>
public sealed partial class ModuleTests
{
    private static readonly string[] Modules = ["Core", "Tenancy", "Filings", "Scoring", "Alerting", "Reports", "Tuning", "Operations"];
    private static readonly string Root = Checkout.PathOf("src", "Monitoring.Platform");

    public static TheoryData<string> EachModule => [.. Modules];

    [Theory]
    [MemberData(nameof(EachModule))]
    public void A_modules_compiled_code_uses_no_later_module(string module)
    {
        string[] forbidden = [typeof(PlatformSetup).FullName!, .. After(module).Select(NamespaceOf)];
        Assert.Empty(TypesThatUse(module, forbidden));
    }

    /// <summary>The compiler copies constants, so a use of one shows only in the source.</summary>
    [Theory]
    [MemberData(nameof(EachModule))]
    public void A_modules_source_names_no_later_module(string module)
    {
        var uses =
            from file in SourceFiles(Path.Combine(Root, module))
            from name in QualifiedName().Matches(File.ReadAllText(file))
            where After(module).Contains(name.Groups["module"].Value)
            select $"{Path.GetRelativePath(Root, file)} uses {name.Value}";
        Assert.Empty(uses);
    }

    [Fact]
    public void Both_checks_see_a_use_that_exists()
    {
        Assert.Contains(TypesThatUse("Scoring", [NamespaceOf("Filings")]), type => type.EndsWith(".Rescoring", StringComparison.Ordinal));
        Assert.Equal("Filings", QualifiedName().Match("using Monitoring.Platform.Filings.Imports;").Groups["module"].Value);
        Assert.Equal("Scoring", QualifiedName().Match("var size = Scoring.Projection.ScoringProjection.Name;").Groups["module"].Value);
    }

    [Fact]
    public void Every_file_is_in_a_module_and_in_the_namespace_of_its_folder()
    {
        foreach (var file in SourceFiles(Root).Where(file => Path.GetFileName(file) != $"{nameof(PlatformSetup)}.cs"))
        {
            var folders = Path.GetRelativePath(Root, file).Split(Path.DirectorySeparatorChar)[..^1];
            Assert.True(Modules.Contains(folders.FirstOrDefault()), $"{file} is in no module.");
            Assert.Contains($"namespace {NamespaceOf(string.Join('.', folders))};", File.ReadAllLines(file));
        }
    }

    private static string[] After(string module) => Modules[(Array.IndexOf(Modules, module) + 1)..];

    private static string NamespaceOf(string module) => $"Monitoring.Platform.{module}";

    private static string[] SourceFiles(string folder) => Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories);

    private static List<string> TypesThatUse(string module, string[] used)
    {
        var types = Types.InAssembly(typeof(PlatformSetup).Assembly).That().ResideInNamespace(NamespaceOf(module));
        return [.. types.And().HaveDependencyOnAny(used).GetTypes().Select(type => type.FullName)];
    }

    /// <summary>A namespace of the platform, written in full or from the module on.</summary>
    [GeneratedRegex(
        @"\bPlatform\.(?<module>\w+)|(?<![\w.])(?<module>Tenancy|Filings|Scoring|Alerting|Reports|Tuning|Operations)\.[A-Z]\w+\.[A-Z]")]
    private static partial Regex QualifiedName();
}
