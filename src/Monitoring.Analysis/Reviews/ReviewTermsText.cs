using System.Globalization;
using Monitoring.Analysis.Documents;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Analysis.Reviews;

/// <summary>A review's terms as the command line and the API take them. Lists are parted by commas.</summary>
public sealed record ReviewTermsText(string? By, string? Periods, bool Constant, string? Method, string? Ratios, ReviewCell Within)
{
    private const int UsualPeriods = 5;

    /// <param name="filed">The quarters that have statements. Unless periods are named, the <see cref="Usual"/> ones are reviewed.</param>
    public Checked<ReviewTerms> Read(Engine engine, IEnumerable<Quarter> filed)
    {
        var checks = new FieldChecks();
        var periods = ReadPeriods(checks);
        var terms = new ReviewTerms(ReadDimensions(checks), periods.Count > 0 ? periods : Usual(filed))
        {
            Constant = Constant,
            Method = ReadMethod(engine, checks),
            Ratios = ReadRatios(checks),
            Within = Within.Tidied(),
        };
        if (terms.Within.Size is { } size && SizeClasses.Find(size) is null)
            checks.Refuse("size", UserMessage.Of("must-be-one-of", $"must be one of: {SizeClasses.All.Select(known => known.Id())}."));
        return new(checks.HasRefused ? null : terms, checks.Findings);
    }

    /// <summary>The ids of the methods that can say who is at crisis, the rating first.</summary>
    public static List<string> MethodsOf(Engine engine) =>
    [
        .. from method in engine.Methods
           where method.Grades is [.., { Level: Level.Crisis }]
           orderby method.Id != Rating.MethodId
           select method.Id,
    ];

    /// <summary>A year stands for its fourth quarter.</summary>
    public static Quarter? ReadPeriod(string text)
    {
        if (Quarter.TryParse(text, out var quarter))
            return quarter;
        var isNumber = int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var year);
        return isNumber && year is >= Quarter.MinYear and <= Quarter.MaxYear ? new Quarter(year, 4) : null;
    }

    /// <summary>The last five year ends among the filed quarters, or the last five quarters if none ends a year.</summary>
    public static List<Quarter> Usual(IEnumerable<Quarter> filed)
    {
        var all = filed.Distinct().Order().ToList();
        var yearEnds = all.FindAll(period => period.Number == 4);
        return [.. (yearEnds.Count > 0 ? yearEnds : all).TakeLast(UsualPeriods)];
    }

    private static string[] Entries(string? list) =>
        list?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];

    private List<Dimension> ReadDimensions(FieldChecks checks)
    {
        var dimensions = new List<Dimension>();
        foreach (var id in Entries(By))
        {
            if (Dimensions.Find(id.ToLowerInvariant()) is { } dimension)
                dimensions.Add(dimension);
            else
                checks.Refuse(
                    "by", UserMessage.Of("review-no-dimension", $"has '{id}'. Use: {Dimensions.All.Select(known => known.Id())}."));
        }

        checks.Require(
            !(dimensions.Contains(Dimension.Sector) && dimensions.Contains(Dimension.Section)), "by",
            UserMessage.Of("review-sector-and-section", "may have sector or section, but not both."));
        return [.. dimensions.Distinct()];
    }

    private List<Quarter> ReadPeriods(FieldChecks checks)
    {
        var periods = new SortedSet<Quarter>();
        foreach (var text in Entries(Periods))
        {
            if (ReadPeriod(text) is { } period)
                periods.Add(period);
            else
                checks.Refuse(
                    "periods", UserMessage.Of("review-no-period", $"has '{text}', which is no year and no quarter such as 2024Q1."));
        }

        checks.Require(
            periods.Count <= ReviewTerms.MostPeriods, "periods",
            UserMessage.Of("review-list-too-long", $"may have at most {ReviewTerms.MostPeriods} entries."));
        return [.. periods];
    }

    private string ReadMethod(Engine engine, FieldChecks checks)
    {
        var id = Method ?? Rating.MethodId;
        var usable = MethodsOf(engine);
        checks.Require(
            usable.Contains(id), "method",
            UserMessage.Of(
                "review-no-method", $"must be a method that can be at crisis: {usable.Select(known => MessageArgument.Name(known))}."));
        return id;
    }

    private List<Ratio> ReadRatios(FieldChecks checks)
    {
        var ratios = new List<Ratio>();
        foreach (var id in Entries(Ratios).Distinct())
        {
            if (Ratio.Find(id) is { } ratio)
                ratios.Add(ratio);
            else
                checks.Refuse(
                    "ratios", UserMessage.Of("review-no-ratio", $"has '{id}', which is not the id of a ratio such as current_ratio."));
        }

        checks.Require(
            ratios.Count <= ReviewTerms.MostRatios, "ratios",
            UserMessage.Of("review-list-too-long", $"may have at most {ReviewTerms.MostRatios} entries."));
        return ratios;
    }
}
