using System.Reflection;
using System.Text.RegularExpressions;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Manual;

/// <summary>Keeps the names of the application's types to the glossary's rule: one word has one meaning.</summary>
public sealed partial class GlossaryTests
{
    /// <summary>The public names of these are released, so they cannot be changed to suit the others.</summary>
    private static readonly string[] Libraries = ["Monitoring.Analysis", "Monitoring.Import"];

    private static readonly string[] Application = ["Monitoring.Learning", "Monitoring.Platform", "Monitoring.Web", "monitoring"];

    [Fact]
    public void No_type_of_the_application_has_the_name_of_another_type()
    {
        var own = Application.SelectMany(TypeNamesIn).ToList();
        var all = own.Concat(Libraries.SelectMany(TypeNamesIn));
        var repeated = all.CountBy(name => name).Where(count => count.Value > 1).Select(count => count.Key);
        Assert.Empty(repeated.Intersect(own));
    }

    [Fact]
    public void The_glossary_defines_each_term_once()
    {
        var glossary = File.ReadAllText(Checkout.PathOf("docs", "glossary.md"));
        var definitions = glossary[..glossary.IndexOf("## Words that the API uses twice", StringComparison.Ordinal)];
        var terms = Term().Matches(definitions).SelectMany(row => row.Groups[1].Value.Split(", ")).ToList();
        Assert.Contains("cohort", terms);
        Assert.Distinct(terms);
    }

    /// <summary>Components are left out, because their names are tags in markup.</summary>
    private static IEnumerable<string> TypeNamesIn(string assembly) =>
        from type in Assembly.Load(assembly).GetTypes()
        where !type.IsNested && type.Namespace?.StartsWith("Monitoring.", StringComparison.Ordinal) == true
        where !type.IsAssignableTo(typeof(Microsoft.AspNetCore.Components.IComponent)) && type.Name != "_Imports"
        select type.Name;

    [GeneratedRegex(@"^\| ([a-z][^|]*) \|", RegexOptions.Multiline)]
    private static partial Regex Term();
}
