using System.Text.RegularExpressions;
using Monitoring.Import.Tables;
using Monitoring.Import.Values;

namespace Monitoring.Import.Captions;

/// <summary>
/// A caption without what does not change its meaning: numbering, references to notes, small words, and the word "total".
/// </summary>
/// <param name="Key">See <see cref="Heading.KeyOf"/>.</param>
internal sealed partial record CaptionText(string Key, bool IsTotal)
{
    private const int MaxLength = 200;

    public static CaptionText Of(string caption)
    {
        if (caption.Length > MaxLength)
            return new("?", IsTotal: false);

        var words = WordBreak().Replace(caption, " ").ToLowerInvariant().Replace('і', 'i').SingleSpaced();
        words = Numbering().Replace(words, "");
        words = Remark().Replace(words, " ").Trim();
        var rest = Numbering().Replace(TotalWord().Replace(words, "").Trim(), "");
        return new(Heading.KeyOf(SmallWord().Replace(rest, "")), TotalWord().IsMatch(words));
    }

    // Exports write totalAssets and total_assets.
    [GeneratedRegex("_|(?<=[a-z])(?=[A-Z])")]
    private static partial Regex WordBreak();

    [GeneratedRegex(@"^(?:(?:роздiл )?(?:[0-9][0-9.\-]*[.)]?|[ivx]{1,4}[.)]?|\p{L}[.)]) (?:[·\-–] )?|[ivx]{1,4}\.|less:? )")]
    private static partial Regex Numbering();

    [GeneratedRegex(
        @"\((?:loss(?:es)?|deficit|accumulated deficit|net|used in|used for|a/[rp]|notes? ?[0-9., ]+|прим\w*\.? ?[0-9., ]+|[0-9]{1,2}"
        + @"|збит\w+|непокритий збиток|виручка|товарiв, робiт,? послуг|пайовий)\)|/ ?(?:loss|збиток)\b|[ ,\-–]+net(?: of [\w ,$]+)?$")]
    private static partial Regex Remark();

    [GeneratedRegex(@"^(?:(?:sub-?)?totals?(?: for)?|[ву]сього|разом|итого|всего)\b|\b(?:total|[ву]сього|разом)\W*$")]
    private static partial Regex TotalWord();

    [GeneratedRegex(@"\b(?:and|the|та|i|й)\b")]
    private static partial Regex SmallWord();
}
