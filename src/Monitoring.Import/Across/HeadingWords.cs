using System.Text.RegularExpressions;
using Monitoring.Import.Mappings;
using Monitoring.Import.Values;

namespace Monitoring.Import.Across;

/// <summary>Why a column is not a statement.</summary>
internal enum SideColumn
{
    None,

    /// <summary>Notes, variances, shares and trailing twelve months.</summary>
    Remark,
    Plan,

    /// <summary>The sum of the other columns.</summary>
    Total,
    Eliminations,
    Mapped,
}

/// <summary>What one cell of a column's heading says.</summary>
internal sealed partial record HeadingWords(string Text)
{
    private const int MaxLength = 150;

    public PeriodWords? Period { get; init; }

    public SideColumn Side { get; init; }

    /// <summary>A code, or a name that stands for one.</summary>
    public string? Enterprise { get; init; }

    public bool IsMapped { get; init; }

    public Measure? Measure { get; init; }

    public bool IsUnknown { get; init; }

    /// <summary>Whether it tells one column from another, and so shows its row to be a header.</summary>
    public bool IsTelling => Period is not null || Enterprise is not null || Side != SideColumn.None || Measure is not null;

    public bool NamesStatement => Period is not null || Enterprise is not null;

    public static HeadingWords Of(string text, MappingIndex mapping, DateStyle dates)
    {
        if (mapping.FindHeading(text) is { } mapped)
            return Of(text, mapped);
        if (text.Length > MaxLength)
            return new(text) { IsUnknown = true };

        var words = text.ToLowerInvariant().Replace('і', 'i').SingleSpaced();
        if (Edrpou().Match(words) is { Success: true } code && PeriodWords.Of(words, dates) is null)
            return OfCompany(text) with { Enterprise = code.Value };
        if (LegalForm().IsMatch(text) && !Total().IsMatch(words))
            return OfCompany(text);
        if (SideOf(words) is not SideColumn.None and var side)
            return new(text) { Side = side };

        if (Measure.Of(words) is { } alone)
            return new(text) { Measure = alone };

        var measure = Measure.Ending(words, out var rest);
        rest = Assurance().Replace(rest, " ").SingleSpaced().Trim(' ', ',', '*', ':', '-', '/');
        var period = PeriodWords.Of(rest, dates);
        return new(text) { Period = period, Measure = measure, IsUnknown = period is null && rest.Length > 0 && !Generic().IsMatch(rest) };
    }

    public static HeadingWords Of(string text, MappedHeading mapped) => new(text)
    {
        IsMapped = true,
        Side = mapped.Skip ? SideColumn.Mapped : SideColumn.None,
        Enterprise = mapped.Enterprise,
        Measure = Measure.Ending(text, out _),
        Period = mapped.Period switch
        {
            null => null,
            MappedHeading.Current => new() { Relative = RelativePeriod.Current },
            MappedHeading.Previous => new() { Relative = RelativePeriod.Previous },
            var written => Periods.Parse(written) is { } period ? new() { End = period.Quarter, Months = period.Months } : null,
        },
    };

    /// <summary>Whether a sheet's name, or a scenario, says that its figures have not happened.</summary>
    public static bool IsPlan(string text) =>
        text.Length <= MaxLength && Plan().IsMatch(text.ToLowerInvariant().Replace('і', 'i')) && !IsActual(text);

    public static bool IsActual(string text) => text.Length <= MaxLength && Assurance().IsMatch(text.ToLowerInvariant());

    /// <summary>A currency that is set apart, as in "Oak Ltd (GBP)", is the column's. In "ТОВ Євро" it is the name.</summary>
    private static HeadingWords OfCompany(string text) =>
        Measure.Ending(text, out var name) is { } measure && text[name.Length..].TrimStart(' ') is [',' or '(' or '[' or '\n', ..]
            ? new(text) { Enterprise = name.SingleSpaced(), Measure = measure }
            : new(text) { Enterprise = text.SingleSpaced() };

    private static SideColumn SideOf(string words)
    {
        if (Remark().IsMatch(words))
            return SideColumn.Remark;
        if (Plan().IsMatch(words))
            return SideColumn.Plan;
        if (Eliminations().IsMatch(words))
            return SideColumn.Eliminations;
        return Total().IsMatch(words) ? SideColumn.Total : SideColumn.None;
    }

    [GeneratedRegex(@"(?<![0-9.,])[0-9]{8}(?![0-9.,])")]
    private static partial Regex Edrpou();

    [GeneratedRegex(
        @"\b(?:ТОВ|ТзОВ|ПАТ|ПрАТ|ВАТ|ЗАТ|АТ|ДП|ПП|КП|ФГ|СТОВ|ТДВ|ООО|LLC|LLP|Ltd|LTD|Limited|Inc|Corp|Corporation|PLC|"
        + @"[Pp]lc|GmbH|AG|JSC|PJSC"
        + @"|S\.?A|B\.?V|N\.?V|[Ss]p\. z o\. ?o|s\.r\.o|S\.?R\.?L|Oy|SIA|UAB)\b")]
    private static partial Regex LegalForm();

    [GeneratedRegex(
        @"%|δ|∆|\+ ?/ ?-|^(?:notes?|ref|№|#)\W*$|\bприм(?:iт|\b)|\b(?:ttm|ltm|trailing|var|variances?|changes?|diff|"
        + @"differences?|delta|growth|yoy"
        + @"|y/y|qoq|cagr|vs|versus|check|comments?|average)\b|\b(?:вiдхил|змiн[аи]|прирiст|темп|питома|частка|рiзниц|коментар|перевiрка)")]
    private static partial Regex Remark();

    [GeneratedRegex(
        @"\b(?:budget|bud|forecast|fcst|plan\b|planned|target|estimat|est\b|project(?:ed|ion)|outlook|pro ?forma|план|"
        + @"бюджет|прогноз|очiкуван)"
        + @"|(?:\b(?:19|20)|fy ?)[0-9]{2} ?\(?[efbp]\)?$")]
    private static partial Regex Plan();

    [GeneratedRegex(@"\b(?:elim|inter-?company|intra-?group|adjustments?\b|adj\b|елiмiн|коригуван|виключен|внутрiшньогруп|вго\b)")]
    private static partial Regex Eliminations();

    [GeneratedRegex(
        @"^(?:the )?(?:group|група)$|\b(?:(?:sub)?totals?|consolidated|combined|aggregated?|разом|[ву]сього|итого"
        + @"|пiдсумок|консолiд\w+|зведен\w+)\b|^(?:sum|consol|cons)\.?$")]
    private static partial Regex Total();

    [GeneratedRegex(
        @"\(?\b(?:actuals?|act|факт\w*|(?:un)?audited|(?:as )?restated|as reported|(?:не)?аудован\w+|перерахован\w+)\b\)?|"
        + @"(?<=[0-9]{2}) ?\(?a\)?$")]
    private static partial Regex Assurance();

    [GeneratedRegex(@"^(?:amounts?|values?|balance|сума|значення|залишок|сальдо|as (?:of|at)|станом на|period ending)$")]
    private static partial Regex Generic();
}
