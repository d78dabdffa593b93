using System.Text.RegularExpressions;
using Monitoring.Import.Values;

namespace Monitoring.Import.Across;

/// <summary>Finds where a title says that the financial year ends: <c>Year end: March</c>, <c>Fiscal year is July - June</c>.</summary>
internal static partial class YearEnds
{
    /// <summary>A year that ends in January belongs to the last quarter of the calendar year before.</summary>
    public const int AfterNewYear = 0;

    private const string Day = "(?:[0-9]{1,2}(?:st|nd|rd|th)? )?";

    private const string Month = @"(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?"
        + @"|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?|(?:сiч|лют|берез|квiт|трав|черв|лип|серп|верес|жовт|листоп|груд)\p{L}{2,3})\b";

    /// <param name="endingQuarter">That of the title's date, which tells the first days of February from its last.</param>
    /// <returns>The number of the nearest quarter, <see cref="AfterNewYear"/>, or null if the row does not say.</returns>
    public static int? In(string[] row, int? endingQuarter)
    {
        var text = string.Join(' ', row.Where(cell => cell.Length < 300)).ToLowerInvariant().Replace('і', 'i').SingleSpaced();
        if (Stated().Match(text) is not { Success: true } stated)
            return null;
        var month = Dates.MonthNamed(stated.Groups["month"].Value);
        return month == 2 && endingQuarter == 4 ? AfterNewYear : (month + 1) / 3;
    }

    [GeneratedRegex(
        @"\b(?:(?<!half[ -])(?:years?|fy|5[23] weeks)[ -]?end(?:s in|s|ed|ing)?(?: on| is)?|fye|y/e"
        + @"|рiк,? (?:що )?закiнч\w+(?: [ув])?|кiнець фiнансового року)"
        + $"[ :]+{Day}(?<month>{Month})"
        + $@"|\b(?:(?:fiscal|financial) year|фiнансовий рiк)(?: is| runs)?:?(?: from| з)? {Day}{Month}(?: [0-9]{{1,4}})?"
        + $" ?(?:[-–—]|to|по) ?{Day}(?<month>{Month})"
        + @"|\bas (?:at|of) (?:[23][0-9] (?<month>jan)|(?<month>january) [23][0-9]\b)")]
    private static partial Regex Stated();
}
