namespace Monitoring.Web.Text;

internal static class CssText
{
    /// <summary>Writes any text as a CSS string. All ASCII but letters and digits is escaped, so the text cannot end the string.</summary>
    public static string Quote(string text) => $"\"{string.Concat(text.Select(Escape))}\"";

    private static string Escape(char letter) =>
        char.IsAscii(letter) && !char.IsAsciiLetterOrDigit(letter) ? $"\\{(int)letter:x} " : letter.ToString();
}
