using System.Text;
using Monitoring.Analysis.Statements;
using Monitoring.Import;

namespace Monitoring.Host.Assess;

/// <summary>Problems as lines on standard error.</summary>
internal static class ProblemText
{
    /// <summary>More of one kind would scroll the rest off a terminal. A file or a pipe gets them all.</summary>
    private const int ShownOfAKind = 10;

    /// <summary>In characters.</summary>
    private const int WrittenAtOnce = 1 << 15;

    public static void Write(IEnumerable<Problem> problems, TextWriter error)
    {
        var limit = error == Console.Error && !Console.IsErrorRedirected ? ShownOfAKind : int.MaxValue;
        var text = new StringBuilder();
        var counts = new Dictionary<string, int>();
        foreach (var problem in problems)
        {
            counts[problem.Code] = counts.GetValueOrDefault(problem.Code) + 1;
            if (counts[problem.Code] <= limit)
                text.AppendLine(Line(problem));
            if (text.Length < WrittenAtOnce)
                continue;
            error.Write(text.ToString());
            text.Clear();
        }

        foreach (var (code, count) in counts.Where(kind => kind.Value > limit))
            text.Append("… and ").Append(count - limit).Append(" more of the kind ").Append(code)
                .AppendLine(". To list all, add 2>problems.txt");
        error.Write(text.ToString());
    }

    private static string Line(Problem problem)
    {
        var severity = problem.Severity switch { Severity.Refused => "refused", Severity.Flagged => "flagged", _ => "note" };
        string?[] place =
        [
            Labels.Tidy(problem.File), problem.Row is { } row ? $"row {row}" : null,
            problem.Column is { } column ? $"column {column}" : null,
            problem.Value is { } value ? $"value '{value}'" : null, Labels.Tidy($"{problem.Enterprise} {problem.Period}"),
        ];
        var where = string.Join(", ", place.Where(part => part is not null));
        return where.Length == 0 ? $"{severity}: {problem.Message}" : $"{severity}: {where}: {problem.Message}";
    }
}
