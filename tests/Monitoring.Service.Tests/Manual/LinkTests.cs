using System.Text.RegularExpressions;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Manual;

/// <summary>Checks the links within the README and the manual. Links to other sites are not followed.</summary>
public sealed partial class LinkTests
{
    private static readonly string[] Pages =
    [
        Checkout.PathOf("README.md"),
        .. Directory.GetFiles(Checkout.PathOf("docs"), "*.md", SearchOption.AllDirectories),
    ];

    [Fact]
    public void Every_relative_link_anchor_and_picture_resolves()
    {
        var links = Pages.SelectMany(LinksIn).ToList();

        var broken = links.Where(link => !Resolves(link)).Select(link => $"{Path.GetFileName(link.Page)}: {link.Target}").ToList();

        Assert.Contains(links, link => link.Anchor != "");
        Assert.True(broken.Count == 0, $"These links are broken:\n{string.Join('\n', broken)}");
    }

    [Fact]
    public void The_readme_links_to_every_page_of_the_manual()
    {
        var linked = LinksIn(Checkout.PathOf("README.md")).Select(link => link.File);

        Assert.Empty(Directory.GetFiles(Checkout.PathOf("docs"), "*.md").Except(linked));
    }

    [Fact]
    public void Every_picture_is_shown_on_some_page()
    {
        var linked = Pages.SelectMany(LinksIn).Select(link => link.File);

        Assert.Empty(Directory.GetFiles(Checkout.PathOf("docs"), "*.png", SearchOption.AllDirectories).Except(linked));
    }

    private static IEnumerable<Link> LinksIn(string page)
    {
        var prose = InlineCode().Replace(WithoutCodeBlocks(page), "");
        foreach (Match match in LinkTarget().Matches(prose))
        {
            var target = match.Groups["target"].Value;
            if (target.Contains(':', StringComparison.Ordinal))
                continue;

            var path = Uri.UnescapeDataString(match.Groups["path"].Value);
            var file = path == "" ? page : Path.GetFullPath(path, Path.GetDirectoryName(page)!);
            yield return new(page, target, file, match.Groups["anchor"].Value);
        }
    }

    private static bool Resolves(Link link)
    {
        if (link.Anchor == "")
            return Path.Exists(link.File);
        return File.Exists(link.File) && AnchorsIn(link.File).Contains(link.Anchor);
    }

    /// <summary>GitHub makes an anchor from a heading by lowering its case, dropping punctuation and turning spaces into hyphens.</summary>
    private static IEnumerable<string> AnchorsIn(string page) => Heading().Matches(WithoutCodeBlocks(page))
        .Select(heading => heading.Groups["title"].Value.ToLowerInvariant())
        .Select(title => Punctuation().Replace(title, "").Replace(' ', '-'));

    private static string WithoutCodeBlocks(string page) => CodeBlock().Replace(File.ReadAllText(page), "");

    [GeneratedRegex(@"\]\((?<target>(?<path>[^)#\s]*)(#(?<anchor>[^)\s]*))?)[^)]*\)")]
    private static partial Regex LinkTarget();

    [GeneratedRegex("^#+ (?<title>.+)$", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();

    [GeneratedRegex("```.*?```", RegexOptions.Singleline)]
    private static partial Regex CodeBlock();

    [GeneratedRegex("`[^`]*`")]
    private static partial Regex InlineCode();

    /// <param name="Target">The link as it is written.</param>
    /// <param name="File">The full path of the file or folder that it points to.</param>
    private sealed record Link(string Page, string Target, string File, string Anchor);
}
