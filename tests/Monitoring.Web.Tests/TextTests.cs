using System.Globalization;
using System.Text.RegularExpressions;
using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Statements;
using Monitoring.Analysis.Warning;
using Monitoring.Platform.Scoring.Assessments;
using Monitoring.Service.Tests.Support;
using Monitoring.Web.Text;

namespace Monitoring.Web.Tests;

public sealed partial class TextTests
{
    [Fact]
    public void Every_text_of_the_pages_has_its_Ukrainian_with_the_same_placeholders()
    {
        var texts = Source("Monitoring.Web").SelectMany(source => Literal().Matches(source)).Select(text => text.Groups[1].Value)
            .ToHashSet();
        Assert.Empty(texts.Except(Language.Pages.Keys));
        Assert.Empty(Language.Pages.Keys.Except(texts));
        Assert.All(Language.Pages, text =>
        {
            Assert.Matches(Cyrillic(), text.Value);
            Assert.Equal(Placeholders(text.Key), Placeholders(text.Value));
        });
    }

    [Fact]
    public void Every_name_that_the_engine_declares_has_its_Ukrainian()
    {
        CultureInfo.CurrentUICulture = CultureInfo.CurrentCulture = new("uk-UA");
        var methods = new Engine(Policy.Default, "UAH").Methods;
        string[] names =
        [
            .. Item.All.ToArray().Concat<Figure>(Derived.All).Select(figure => Names.Of(figure.Id)),
            .. Ratio.All.SelectMany(ratio => new[] { Names.Of(ratio.Id), Names.Formula(ratio.Formula) }),
            .. WarningInput.All.Select(input => Names.Of(input.Id, input.Name)),
            .. methods.SelectMany(method => new[] { Names.OfMethod(method.Id, method.Name), Names.Of($"{method.Id}.source") }),
            .. methods.Select(method => MethodDescriptions.OfBuiltIn(method.Id)!),
            .. methods.SelectMany(method => method.Grades).Select(grade => Names.Grade(grade.Id)),
        ];
        Assert.All(names, name => Assert.DoesNotMatch("[a-z]", name));
    }

    [Theory]
    [InlineData("nbu_351")]
    [InlineData("zmijewski")]
    [InlineData("net_debt")]
    public void A_tenants_own_method_keeps_its_name_and_source_whatever_its_id(string id)
    {
        CultureInfo.CurrentUICulture = CultureInfo.CurrentCulture = new("uk-UA");
        var own = new MethodEntry(id, "Our own_score", "Our bank", false, []) { Custom = true };

        Assert.Equal(["Our own_score", "Our own_score", "Our bank"], [Names.Of(own), Names.OfMethod(id, own.Name), Names.Source(own)]);
        Assert.Null(MethodDescriptions.Of(own));
    }

    [Fact]
    public void Every_note_that_the_engine_can_add_has_a_sentence()
    {
        var notes = Source("Monitoring.Analysis").SelectMany(source => Note().Matches(source)).Select(note => note.Groups[1].Value)
            .ToList();
        Assert.True(notes.Count >= 10);
        Assert.All(notes, note => Assert.NotEqual(note, Sentences.Note(note)));
    }

    [Theory]
    [InlineData("en-GB", "1 500.25", "1500.25")]
    [InlineData("en-GB", "1,500", null)]
    [InlineData("uk-UA", "−1 500,25", "-1500.25")]
    [InlineData("uk-UA", "1.5", "1.5")]
    [InlineData("de-DE", "1.500", null)]
    [InlineData("de-DE", "1,5", "1.5")]
    [InlineData("en-GB", "", null)]
    public void A_typed_number_is_read_in_the_readers_way_and_never_guessed(string culture, string typed, string? expected)
    {
        CultureInfo.CurrentCulture = new(culture);
        Assert.Equal(expected, Show.Read(typed)?.ToString(CultureInfo.InvariantCulture));
    }

    [Theory]
    [InlineData(1.83e-4, "0.00018")]
    [InlineData(-3.21e-7, "−0.00000032")]
    [InlineData(1e-17, "≈0")]
    [InlineData(0, "0.000")]
    public void A_small_value_is_written_without_an_exponent(double value, string expected)
    {
        CultureInfo.CurrentCulture = new("en-GB");
        Assert.Equal(expected, Show.Value(value));
    }

    private static string[] Placeholders(string text) => [.. Placeholder().Matches(text).Select(found => found.Value).Order()];

    private static IEnumerable<string> Source(string project) =>
        Directory.EnumerateFiles(Checkout.PathOf("src", project), "*", SearchOption.AllDirectories)
            .Where(file => Path.GetExtension(file) is ".cs" or ".razor").Select(File.ReadAllText);

    [GeneratedRegex(@"\bT\(\s*""([^""]*)""")]
    private static partial Regex Literal();

    [GeneratedRegex(@"(?:Notes\.Add\(|yield return )""([a-z-]+)""")]
    private static partial Regex Note();

    [GeneratedRegex(@"\{\d[^}]*\}")]
    private static partial Regex Placeholder();

    [GeneratedRegex(@"\p{IsCyrillic}")]
    private static partial Regex Cyrillic();
}
