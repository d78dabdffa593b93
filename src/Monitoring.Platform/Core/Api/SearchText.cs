using System.Buffers;
using System.Globalization;
using System.Text;

namespace Monitoring.Platform.Core.Api;

/// <summary>The one rule by which a search compares texts: without regard to letter case, accents or the shape of an apostrophe.</summary>
public static class SearchText
{
    private const char Breve = '\u0306';
    private const char Diaeresis = '\u0308';

    /// <summary>Most names hold only these, which need nothing but lower case. That is far faster than normalising.</summary>
    private static readonly SearchValues<char> Unaccented = SearchValues.Create(
        [.. Enumerable.Range(0, 128).Concat(Enumerable.Range('А', 'я' - 'А' + 1)).Select(code => (char)code), .. "ҐЄІЇґєії«»№"]);

    /// <summary>What is searched of an enterprise. No search holds a line break, so none matches across the code and the name.</summary>
    public static string Of(string code, string? name) => $"{Fold(code)}\n{Fold(name ?? "")}";

    /// <summary>Gives the form in which texts are compared: "Café" becomes "cafe", and "Київ" becomes "київ".</summary>
    public static string Fold(string text)
    {
        text = text.Trim();
        if (!text.AsSpan().ContainsAnyExcept(Unaccented))
            return text.ToLowerInvariant();

        var folded = new StringBuilder(text.Length);
        foreach (var character in Decompose(text).ToLowerInvariant())
        {
            if (char.GetUnicodeCategory(character) != UnicodeCategory.NonSpacingMark)
                AppendPlain(folded, character);
            else if (folded.Length > 0)
                folded[^1] = WithMark(folded[^1], character);
        }

        return folded.ToString();
    }

    /// <summary>Parts each accent from its letter. Normalising throws on half a surrogate pair and on U+FFFE, so those go first.</summary>
    private static string Decompose(string text)
    {
        var wellFormed = Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text));
        return wellFormed.Replace('\uFFFE', '\uFFFD').Normalize(NormalizationForm.FormD);
    }

    /// <summary>Unicode writes these as a letter with a mark, but they are letters of their own. Any other mark is dropped.</summary>
    private static char WithMark(char letter, char mark) => (letter, mark) switch
    {
        ('и', Breve) => 'й',
        ('і', Diaeresis) => 'ї',
        ('у', Breve) => 'ў',
        _ => letter,
    };

    /// <summary>Replaces the characters that have a plain form which Unicode does not give.</summary>
    private static void AppendPlain(StringBuilder folded, char character)
    {
        var plain = character switch
        {
            '’' or 'ʼ' or '‘' => "'",
            '\u00A0' => " ",
            'ł' => "l",
            'ø' => "o",
            'đ' => "d",
            'ı' => "i",
            'ß' => "ss",
            'æ' => "ae",
            'œ' => "oe",
            'ς' => "σ",
            _ => null,
        };
        if (plain is null)
            folded.Append(character);
        else
            folded.Append(plain);
    }
}
