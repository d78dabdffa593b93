namespace Monitoring.Import.Xml;

/// <summary>Ukraine's regions, by the first two digits of a place's code. KATOTTG and the older KOATUU number them alike.</summary>
internal static class Oblasts
{
    private static readonly Dictionary<string, string> ByCode = new()
    {
        ["01"] = "Автономна Республіка Крим",
        ["05"] = "Вінницька",
        ["07"] = "Волинська",
        ["12"] = "Дніпропетровська",
        ["14"] = "Донецька",
        ["18"] = "Житомирська",
        ["21"] = "Закарпатська",
        ["23"] = "Запорізька",
        ["26"] = "Івано-Франківська",
        ["32"] = "Київська",
        ["35"] = "Кіровоградська",
        ["44"] = "Луганська",
        ["46"] = "Львівська",
        ["48"] = "Миколаївська",
        ["51"] = "Одеська",
        ["53"] = "Полтавська",
        ["56"] = "Рівненська",
        ["59"] = "Сумська",
        ["61"] = "Тернопільська",
        ["63"] = "Харківська",
        ["65"] = "Херсонська",
        ["68"] = "Хмельницька",
        ["71"] = "Черкаська",
        ["73"] = "Чернівецька",
        ["74"] = "Чернігівська",
        ["80"] = "Київ",
        ["85"] = "Севастополь",
    };

    /// <summary>
    /// Null for anything but a whole code. The header's <c>C_REG</c> will not do: the tax service numbers the regions in another way,
    /// and its 26 is Kyiv.
    /// </summary>
    public static string? Of(string? place)
    {
        var digits = place?.Trim().ToUpperInvariant() switch
        {
            ['U', 'A', ..] and { Length: 19 } katottg => katottg[2..],
            { Length: 10 or 17 } code => code,
            _ => null,
        };
        return digits is not null && digits.All(char.IsAsciiDigit) ? ByCode.GetValueOrDefault(digits[..2]) : null;
    }
}
