using System.Text.RegularExpressions;
using Monitoring.Analysis.Policies;
using Monitoring.Platform.Core.Api;
using Monitoring.Web.Text;
using static Monitoring.Analysis.Cohorts.Sectors;

namespace Monitoring.Web.Controls.Pickers;

/// <summary>Sectors: the tenant's own first, and then the other divisions of NACE.</summary>
/// <param name="filed">The enterprises' sectors as they were written, the commonest first.</param>
public sealed partial class SectorOffer(IReadOnlyList<string> filed, CohortBy cohortBy) : Offer
{
    /// <summary>The ids of every class, division and cohort that has an enterprise.</summary>
    private readonly HashSet<string> occupied =
        [.. filed.SelectMany(sector => new[] { CohortBy.Class, CohortBy.Division, CohortBy.Section }.Select(by => CohortOf(sector, by)))];

    private List<PickerOption> Options => field ??= ListOptions();

    public override IEnumerable<PickerOption> Suggest(string typed)
    {
        var wanted = SearchText.Fold(typed);
        return Options.Where(option => SearchText.Fold(option.Text).Contains(wanted, StringComparison.Ordinal)).Take(MaxSuggestions);
    }

    public override string Read(string typed)
    {
        if (ClassWithName().Match(typed) is { Success: true } named)
            return named.Groups["code"].Value;

        var wanted = SearchText.Fold(typed);
        var code = typed.Split(' ')[0];
        if (Industries.Title(code) is not null && SearchText.Fold(Industries.Name(code)) == wanted)
            return code;

        var meant = Options.Find(option => SearchText.Fold(option.Text) == wanted);
        meant ??= Options.Find(option => Industries.Title(option.Value) is { } title && SearchText.Fold(title) == wanted);
        return meant?.Value ?? typed;
    }

    public override PickerOption Describe(string value)
    {
        var exists = occupied.Contains(CohortOf(value, CohortBy.Class)) || occupied.Contains(CohortOf(value, cohortBy));
        return new PickerOption(value, Industries.AsWritten(value), Exists: exists);
    }

    /// <summary>A class followed by any words. After a bare number, words may be part of a name, as in "24 hour shops".</summary>
    [GeneratedRegex(@"^(?<code>[0-9]{2}\.[0-9]{2})\s+\S")]
    private static partial Regex ClassWithName();

    private List<PickerOption> ListOptions()
    {
        var divisions = filed.Select(sector => CohortOf(sector, CohortBy.Division));
        var sections = cohortBy == CohortBy.Section ? filed.Select(sector => CohortOf(sector, CohortBy.Section)) : [];
        var own = filed.Concat(divisions).Concat(sections).DistinctBy(sector => CohortOf(sector, CohortBy.Class));
        return [.. own.Order(StringComparer.CurrentCulture).Union(Industries.Divisions).Select(Describe)];
    }
}
