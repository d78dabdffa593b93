using System.Globalization;

namespace Monitoring.Web.Text;

/// <summary>The language is the reader's choice, or else the browser's. Numbers are written as in the browser's region.</summary>
internal static class Cultures
{
    public const string Cookie = "monitoring-language";

    public static readonly CultureInfo English = CultureInfo.GetCultureInfo("en-GB");
    public static readonly CultureInfo Ukrainian = CultureInfo.GetCultureInfo("uk-UA");

    private static readonly Dictionary<string, CultureInfo> Known =
        CultureInfo.GetCultures(CultureTypes.AllCultures).DistinctBy(culture => culture.Name, StringComparer.OrdinalIgnoreCase)
            .ToDictionary(culture => culture.Name, StringComparer.OrdinalIgnoreCase);

    public static void Adopt(HttpRequest request)
    {
        var wanted = request.GetTypedHeaders().AcceptLanguage.OrderByDescending(language => language.Quality ?? 1)
            .Select(language => Known.GetValueOrDefault(language.Value.ToString())).OfType<CultureInfo>().ToList();
        var language = request.Cookies[Cookie]
            ?? wanted.Select(culture => culture.TwoLetterISOLanguageName).FirstOrDefault(name => name is "uk" or "en");
        var culture = (CultureInfo)(language == "uk" ? Ukrainian : English).Clone();
        if (language != "uk" && wanted is [var first, ..])
        {
            culture.NumberFormat.NumberDecimalSeparator = first.NumberFormat.NumberDecimalSeparator;
            culture.NumberFormat.NumberGroupSeparator = first.NumberFormat.NumberGroupSeparator;
        }

        CultureInfo.CurrentUICulture = CultureInfo.CurrentCulture = culture;
    }
}
