using System.Globalization;
using System.Text.RegularExpressions;
using Monitoring.Analysis.Policies;

namespace Monitoring.Analysis.Cohorts;

/// <summary>From an enterprise's sector, a NACE or KVED code or any text, to its cohort.</summary>
public static partial class Sectors
{
    /// <summary>The cohort of enterprises that name no sector.</summary>
    public const string None = "(none)";

    // The last division of each section of NACE Rev. 2, from A.
    private static readonly int[] SectionEnds = [3, 9, 33, 35, 39, 43, 47, 53, 56, 63, 66, 68, 75, 82, 84, 85, 88, 93, 96, 98, 99];

    // The numbers that NACE Rev. 2 skips. Some were divisions of the classification before it.
    private static readonly int[] NoDivisions = [0, 4, 34, 40, 44, 48, 54, 57, 67, 76, 83, 89];

    /// <summary>The capital letter of a code's section. Null for other text, and for a division that NACE Rev. 2 lacks.</summary>
    public static char? SectionOf(string? sector)
    {
        if (DivisionOf(sector?.Trim() ?? "") is not { } division || NoDivisions.Contains(division))
            return null;
        return (char)('A' + SectionPlace(division));
    }

    public static string CohortOf(string? sector, CohortBy by)
    {
        if (by == CohortBy.All)
            return "all";
        if (string.IsNullOrWhiteSpace(sector))
            return None;
        if (by == CohortBy.Division && IsUsualCode(sector))
            return sector[..2];
        if (Code().Match(sector.Trim()) is not { Success: true } code)
            return sector.Trim().ToLowerInvariant();

        var division = code.Groups["division"].Value.PadLeft(2, '0');
        return by switch
        {
            CohortBy.Class when code.Groups["rest"].Success => $"{division}.{code.Groups["rest"].Value.PadRight(2, '0')}",
            CohortBy.Section => $"{(char)('a' + SectionPlace(int.Parse(division, CultureInfo.InvariantCulture)))}",
            _ => division,
        };
    }

    /// <summary>
    /// How closely <paramref name="scope"/> names the sector: 3 its class or text, 2 its division, 1 its section, 0 not at all.
    /// </summary>
    public static int Closeness(string scope, string? sector)
    {
        var named = CohortOf(scope, CohortBy.Class);
        return named == CohortOf(sector, CohortBy.Class) ? 3
            : named == CohortOf(sector, CohortBy.Division) ? 2
            : named == CohortOf(sector, CohortBy.Section) ? 1
            : 0;
    }

    /// <summary>Like <c>46.90</c>, as nearly every code is. It needs no regular expression.</summary>
    private static bool IsUsualCode(string sector) =>
        sector is [>= '0' and <= '9', >= '0' and <= '9', '.', >= '0' and <= '9', >= '0' and <= '9'];

    private static int? DivisionOf(string sector)
    {
        if (IsUsualCode(sector))
            return (10 * (sector[0] - '0')) + (sector[1] - '0');
        var code = Code().Match(sector);
        return code.Success ? int.Parse(code.Groups["division"].ValueSpan, CultureInfo.InvariantCulture) : null;
    }

    private static int SectionPlace(int division)
    {
        var place = 0;
        while (SectionEnds[place] < division)
            place++;
        return place;
    }

    [GeneratedRegex(@"^(?<division>[0-9]{1,2})([.,](?<rest>[0-9]{1,2})(\.[0-9]{1,2})?)?$", RegexOptions.ExplicitCapture)]
    private static partial Regex Code();
}
