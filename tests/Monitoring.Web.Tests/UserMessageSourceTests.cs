using System.Reflection;
using System.Reflection.Emit;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Monitoring.Analysis.Statements;
using Monitoring.Import;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Web.Tests;

/// <summary>Holds the messages in the source and their Ukrainian to each other.</summary>
public sealed partial class UserMessageSourceTests
{
    private static readonly string[] Projects = ["Monitoring.Analysis", "Monitoring.Import", "Monitoring.Learning", "Monitoring.Platform"];

    /// <summary>A call up to its code. <c>Failure.Invalid</c> has a field before the code.</summary>
    private const string Call =
        @"(?:UserMessage\.Of\(|Failure\.(?:NotFound|Forbidden|Conflict|BadRequest)\(|Failure\.Invalid\([^,;()]+,)\s*";

    private const string Literal = @"\$?""(?:[^""\\{\n]|\\.|\{[^{}\n]*\})*""";

    private static readonly string[] Sources =
    [
        .. Projects.SelectMany(project => Directory.EnumerateFiles(Checkout.PathOf("src", project), "*.cs", SearchOption.AllDirectories))
            .Select(file => Comment().Replace(File.ReadAllText(file), "")),
    ];

    private static readonly Sentence[] Sentences = [.. Sources.SelectMany(source => Message().Matches(source)).Select(Sentence.Of)];

    private static readonly Dictionary<string, string> Ukrainian = Wordings("UserMessages.uk.resx");
    private static readonly Dictionary<string, string> PagesEnglish = Wordings("UserMessages.resx");

    [Fact]
    public void No_page_advises_a_flag_of_the_command_line_or_an_environment_variable()
    {
        const string Flag = "--|Monitoring__";
        var withFlags = Sentences.Where(sentence => Regex.IsMatch(sentence.English, Flag)).Distinct().ToList();
        Assert.Equal(withFlags.Select(sentence => sentence.Code).Order(), PagesEnglish.Keys.Order());
        Assert.All(withFlags, sentence =>
        {
            Assert.InRange(CompositeFormat.Parse(PagesEnglish[sentence.Code]).MinimumArgumentCount, 0, sentence.Arguments);
            Assert.DoesNotMatch(Flag, PagesEnglish[sentence.Code] + Ukrainian[sentence.Code]);
        });
    }

    [Fact]
    public void Every_code_has_its_Ukrainian_and_no_Ukrainian_is_unused()
    {
        var codes = Sentences.Select(sentence => sentence.Code).ToHashSet();
        Assert.Empty(codes.Except(Ukrainian.Keys));
        Assert.Empty(Ukrainian.Keys.Except(codes));
    }

    [Fact]
    public void The_Ukrainian_asks_only_for_arguments_that_the_message_has()
    {
        var lacking = Sentences.Where(sentence => Ukrainian.TryGetValue(sentence.Code, out var ukrainian)
            && CompositeFormat.Parse(ukrainian).MinimumArgumentCount > sentence.Arguments);
        Assert.Empty(lacking);
    }

    [Fact]
    public void A_code_names_one_English_sentence()
    {
        var shared = Sentences.Distinct().GroupBy(sentence => sentence.Code).Where(sentences => sentences.Count() > 1);
        Assert.Empty(shared.SelectMany(sentences => sentences));
    }

    /// <summary>The compiler turns anything else into a plain string, and the arguments are lost.</summary>
    [Fact]
    public void The_English_is_written_in_place_and_its_pieces_are_all_interpolated_or_all_plain()
    {
        var unread = Sources.SelectMany(source => CallWithCode().Matches(Message().Replace(source, "")));
        Assert.Empty(unread.Select(call => call.Value));
        Assert.DoesNotContain(Sentences, sentence => sentence.HasMixedPieces);
    }

    /// <summary>It reads the compiled code, since <c>new(…)</c> in the source names neither the type nor the constructor.</summary>
    [Fact]
    public void No_finding_or_problem_is_made_from_a_bare_string()
    {
        const BindingFlags Declared =
            BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Static | BindingFlags.Instance;
        var makers = Projects.Select(Assembly.Load).SelectMany(assembly => assembly.GetTypes())
            .SelectMany(type => type.GetMethods(Declared).Concat<MethodBase>(type.GetConstructors(Declared)))
            .Where(method => Calls(method, OpCodes.Newobj).Any(TakesBareString))
            .ToList();

        // This one copies a finding's text, and its message with it.
        Assert.Contains(makers, method => method.Name == nameof(SourcedFiling.ToProblem));
        var bare = makers.Where(method => !Calls(method, OpCodes.Callvirt).Any(called => called.Name == "set_UserMessage"));
        Assert.Empty(bare.Select(method => $"{method.DeclaringType}.{method.Name}"));
    }

    private static Dictionary<string, string> Wordings(string file) =>
        XDocument.Load(Checkout.PathOf("src", "Monitoring.Web", "Text", file)).Descendants("data")
            .ToDictionary(entry => entry.Attribute("name")!.Value, entry => entry.Element("value")!.Value);

    private static bool TakesBareString(MethodBase constructor)
    {
        Type[] carriers = [typeof(Finding), typeof(Problem), typeof(OptionFault)];
        return carriers.Contains(constructor.DeclaringType) && constructor.GetParameters().Any(parameter => parameter.Name == "Message");
    }

    private static IEnumerable<MethodBase> Calls(MethodBase method, OpCode instruction)
    {
        var code = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        for (var at = 0; at + sizeof(int) < code.Length; at++)
        {
            if (code[at] == instruction.Value && MethodOf(method.Module, BitConverter.ToInt32(code, at + 1)) is { } called)
                yield return called;
        }
    }

    private static MethodBase? MethodOf(Module module, int token)
    {
        try
        {
            return module.ResolveMethod(token);
        }
        catch (Exception error) when (error is ArgumentException or BadImageFormatException)
        {
            // The bytes only looked like a call, or it is one to a generic method.
            return null;
        }
    }

    [GeneratedRegex($"""{Call}"(?<code>[a-z0-9-]+)",\s*(?<piece>{Literal})(?:\s*\+\s*(?<piece>{Literal}))*\s*\)""")]
    private static partial Regex Message();

    [GeneratedRegex($"""{Call}"[^"\n]*",""")]
    private static partial Regex CallWithCode();

    [GeneratedRegex(@"^\s*//.*$", RegexOptions.Multiline)]
    private static partial Regex Comment();

    [GeneratedRegex(@"\{[^{}]*\}")]
    private static partial Regex Hole();

    /// <param name="English">With its holes emptied.</param>
    private sealed record Sentence(string Code, string English, int Arguments, bool HasMixedPieces)
    {
        public static Sentence Of(Match call)
        {
            var pieces = call.Groups["piece"].Captures.Select(piece => piece.Value).ToList();
            var interpolated = pieces.Where(piece => piece.StartsWith('$')).ToList();
            var english = string.Concat(pieces.Select(piece => piece.TrimStart('$')[1..^1]));
            return new(
                call.Groups["code"].Value,
                Hole().Replace(english, "{}"),
                Arguments: interpolated.Sum(piece => Hole().Count(piece)),
                HasMixedPieces: interpolated.Count > 0 && interpolated.Count < pieces.Count);
        }
    }
}
