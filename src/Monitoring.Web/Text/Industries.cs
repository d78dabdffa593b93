using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Web.Text;

/// <summary>Short names of the sections and divisions of NACE Rev. 2, which KVED 2010 shares.</summary>
public static class Industries
{
    /// <summary>The code of every division.</summary>
    public static IEnumerable<string> Divisions =>
        Enumerable.Range(1, 99).Select(number => $"{number:00}").Where(code => Division(code) is not null);

    public static string Name(string cohort) => cohort switch
    {
        Analysis.Cohorts.Sectors.None => T("No sector"),
        "all" => T("All sectors"),
        _ when Title(cohort) is { } title => $"{cohort.ToUpperInvariant()} {title}",
        [var first, ..] => $"{char.ToUpperInvariant(first)}{cohort[1..]}",
        _ => cohort,
    };

    /// <summary>A cohort's id is in lower case, so its name is spelt as the first of these sectors that it stands for.</summary>
    public static string Name(string cohort, IEnumerable<string?> filedSectors)
    {
        var spelling = filedSectors.FirstOrDefault(sector => cohort.Equals(sector, StringComparison.OrdinalIgnoreCase));
        return spelling is null ? Name(cohort) : AsWritten(spelling);
    }

    /// <summary>A code with its name, or any other text with the capitals that it was given.</summary>
    public static string AsWritten(string sector) => Title(sector) is null ? sector : Name(sector);

    public static string Of(EnterpriseView enterprise) => Name(enterprise.Cohort, [enterprise.Sector]);

    /// <summary>The name of a section or division, without its code. A class has its division's. Null for any other text.</summary>
    public static string? Title(string code) => code switch
    {
        [var letter] => Section(char.ToUpperInvariant(letter)),
        [_, _] or [_, _, '.', >= '0' and <= '9', >= '0' and <= '9'] => Division(code[..2]),
        _ => null,
    };

    private static string? Section(char letter) => letter switch
    {
        'A' => T("Agriculture and fishing"),
        'B' => T("Mining and quarrying"),
        'C' => T("Manufacturing"),
        'D' => T("Energy supply"),
        'E' => T("Water and waste"),
        'F' => T("Construction"),
        'G' => T("Trade"),
        'H' => T("Transport and storage"),
        'I' => T("Hotels and catering"),
        'J' => T("Information and communication"),
        'K' => T("Finance and insurance"),
        'L' => T("Real estate"),
        'M' => T("Professional services"),
        'N' => T("Support services"),
        'O' => T("Public administration"),
        'P' => T("Education"),
        'Q' => T("Health and social work"),
        'R' => T("Arts and recreation"),
        'S' => T("Other services"),
        'T' => T("Households"),
        'U' => T("Extraterritorial bodies"),
        _ => null,
    };

    private static string? Division(string code) => code switch
    {
        "01" => T("Crops and livestock"),
        "02" => T("Forestry"),
        "03" => T("Fishing"),
        "05" => T("Coal mining"),
        "06" => T("Oil and gas"),
        "07" => T("Metal ores"),
        "08" => T("Other mining"),
        "09" => T("Mining services"),
        "10" => T("Food"),
        "11" => T("Beverages"),
        "12" => T("Tobacco"),
        "13" => T("Textiles"),
        "14" => T("Clothing"),
        "15" => T("Leather"),
        "16" => T("Wood products"),
        "17" => T("Paper"),
        "18" => T("Printing"),
        "19" => T("Coke and refining"),
        "20" => T("Chemicals"),
        "21" => T("Pharmaceuticals"),
        "22" => T("Rubber and plastics"),
        "23" => T("Mineral products"),
        "24" => T("Basic metals"),
        "25" => T("Metal products"),
        "26" => T("Electronics"),
        "27" => T("Electrical equipment"),
        "28" => T("Machinery"),
        "29" => T("Motor vehicles"),
        "30" => T("Other transport equipment"),
        "31" => T("Furniture"),
        "32" => T("Other manufacturing"),
        "33" => T("Repair of machinery"),
        "35" => T("Energy supply"),
        "36" => T("Water supply"),
        "37" => T("Sewerage"),
        "38" => T("Waste"),
        "39" => T("Remediation"),
        "41" => T("Building"),
        "42" => T("Civil engineering"),
        "43" => T("Specialised construction"),
        "45" => T("Motor trade"),
        "46" => T("Wholesale"),
        "47" => T("Retail"),
        "49" => T("Land transport"),
        "50" => T("Water transport"),
        "51" => T("Air transport"),
        "52" => T("Warehousing"),
        "53" => T("Post and couriers"),
        "55" => T("Accommodation"),
        "56" => T("Catering"),
        "58" => T("Publishing"),
        "59" => T("Film and sound"),
        "60" => T("Broadcasting"),
        "61" => T("Telecommunications"),
        "62" => T("Software"),
        "63" => T("Information services"),
        "64" => T("Financial services"),
        "65" => T("Insurance and pensions"),
        "66" => T("Auxiliary finance"),
        "68" => T("Real estate"),
        "69" => T("Law and accounting"),
        "70" => T("Head offices and consulting"),
        "71" => T("Architecture and engineering"),
        "72" => T("Research"),
        "73" => T("Advertising"),
        "74" => T("Other professions"),
        "75" => T("Veterinary"),
        "77" => T("Rental and leasing"),
        "78" => T("Employment services"),
        "79" => T("Travel agencies"),
        "80" => T("Security"),
        "81" => T("Building services"),
        "82" => T("Office support"),
        "84" => T("Public administration"),
        "85" => T("Education"),
        "86" => T("Health care"),
        "87" => T("Residential care"),
        "88" => T("Social work"),
        "90" => T("Arts"),
        "91" => T("Libraries and museums"),
        "92" => T("Gambling"),
        "93" => T("Sport and leisure"),
        "94" => T("Associations"),
        "95" => T("Repair of goods"),
        "96" => T("Personal services"),
        "97" => T("Domestic staff"),
        "98" => T("Households' own production"),
        "99" => T("Extraterritorial bodies"),
        _ => null,
    };
}
