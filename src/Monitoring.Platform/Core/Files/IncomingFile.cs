using Monitoring.Analysis.Statements;

namespace Monitoring.Platform.Core.Files;

/// <param name="Name">As the sender gave it.</param>
/// <param name="Content">It must be read once, to its end, before the next file is asked for.</param>
public sealed record IncomingFile(string Name, Stream Content)
{
    internal const string DefaultName = "upload";
    private const int LongestName = 200;

    /// <summary>The name of the part of a multipart body that it came in.</summary>
    public string? Part { get; init; }

    /// <summary>The name to store and show. A long one keeps its end, which tells files apart.</summary>
    internal string TidyName => string.Concat((Labels.Tidy(Name) ?? DefaultName).EnumerateRunes().TakeLast(LongestName));
}
