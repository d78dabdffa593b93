using System.Text.RegularExpressions;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Web.Tests.Manual;

/// <summary>A <c>sh</c> block, and the <c>text</c> block that follows it. With no such block, the commands must print nothing.</summary>
internal sealed record ShellBlock(string Commands, string Output);

/// <summary>One section of a tutorial's Markdown.</summary>
/// <param name="Prose">The text outside the code blocks, on one line.</param>
internal sealed partial record TutorialStep(string Title, IReadOnlyList<ShellBlock> Blocks, string Prose)
{
    /// <summary>What the step says is on the screen: labels in bold, text in curly quotes, and scores, which have three decimals.</summary>
    public IEnumerable<string> ScreenTexts => ScreenText().Matches(Prose).Select(match => match.Groups["text"].Value);

    /// <summary>Reads the numbered steps of a page under docs/.</summary>
    public static List<TutorialStep> ReadAll(string page)
    {
        var markdown = File.ReadAllText(Checkout.PathOf("docs", page));
        var steps = NumberedSection().Matches(markdown).Select(Parse).ToList();

        // A block in another language, or outside the numbered steps, would never be run or compared.
        var checkedBlocks = steps.SelectMany(step => step.Blocks).Sum(block => block.Output == "" ? 1 : 2);
        Assert.Equal(markdown.AsSpan().Count("```") / 2, checkedBlocks);
        return steps;
    }

    /// <summary>Makes text comparable however it is wrapped or spaced.</summary>
    public static string OnOneLine(string text) => Spaces().Replace(text, " ");

    private static TutorialStep Parse(Match section)
    {
        var body = section.Groups["body"].Value;
        var blocks = CommandsAndOutput().Matches(body)
            .Select(block => new ShellBlock(block.Groups["commands"].Value, block.Groups["output"].Value));
        var prose = OnOneLine(CommandsAndOutput().Replace(body, ""));
        return new(section.Groups["title"].Value, [.. blocks], prose);
    }

    [GeneratedRegex(@"^## \d+\. (?<title>[^\n]+)\n(?<body>.*?)(?=^## |\z)", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex NumberedSection();

    [GeneratedRegex(@"```sh\n(?<commands>.*?)\n```(\s*```text\n(?<output>.*?)\n```)?", RegexOptions.Singleline)]
    private static partial Regex CommandsAndOutput();

    [GeneratedRegex(@"\*\*(?<text>.+?)\*\*|“(?<text>.+?)”|(?<text>[−+]?\d\.\d{3})")]
    private static partial Regex ScreenText();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
