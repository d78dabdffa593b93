using Monitoring.Analysis.Figures;

namespace Monitoring.Analysis.Custom;

/// <summary>Reads the ids of figures joined by + and -. That is the whole language.</summary>
internal static class FigureSum
{
    public const int MostFigures = 20;

    /// <summary>Null if the text is no such sum.</summary>
    public static Term? Parse(string text)
    {
        var words = text.Replace('−', '-').Replace("-", " - ", StringComparison.Ordinal).Replace("+", " + ", StringComparison.Ordinal)
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);
        if (words.Length % 2 == 0 || words.Length > 2 * MostFigures)
            return null;

        Term? sum = Figure.Find(words[0]);
        for (var i = 1; i < words.Length && sum is not null; i += 2)
        {
            sum = (words[i], Figure.Find(words[i + 1])) switch
            {
                ("+", { } figure) => sum + figure,
                ("-", { } figure) => sum - figure,
                _ => null,
            };
        }

        return sum;
    }
}
