using Monitoring.Analysis.Messages;

namespace Monitoring.Import;

/// <summary>The sizes beyond which a file is refused, or an import stops keeping things in memory.</summary>
internal sealed record Limits
{
    public const int Columns = 2_000;
    public const int Nesting = 64;

    /// <summary>A spreadsheet may end each line with thousands of empty cells. Any past these are not looked at.</summary>
    public const int CellsInLine = 10 * Columns;

    public static Limits Stated { get; } = new();

    public long FileBytes { get; init; } = 1L << 30;

    public long UnpackedBytes { get; init; } = 10L << 30;

    public int Lines { get; init; } = 100_000_000;

    /// <summary>How many more empty lines than others an import may have. A spreadsheet can add a million to each file.</summary>
    public int EmptyLines { get; init; } = 20_000_000;

    public int Problems { get; init; } = 100_000;

    public int FilingsInMemory { get; init; } = 100_000;

    public static UnreadableFileException TooManyColumns() =>
        new(
            "too-many-columns",
            UserMessage.Of(
                "too-many-columns",
                "The table has more than 2,000 columns. Keep only those that hold the statements."));

    public static UnreadableFileException TooMuchUnpacked() => new(
        "too-large",
        UserMessage.Of("import-unpacks-too-large", "The import unpacks to more than 10 GB. Send it in parts."));

    public static UnreadableFileException TooManyLines() => new(
        "too-large",
        UserMessage.Of("too-many-lines", "The file has more than 100 million lines. Send it in parts."));

    public static UnreadableFileException TooManyEmptyLines() => new(
        "too-large",
        UserMessage.Of("too-many-empty-lines", "The import has more than 20 million empty lines. Delete them."));

    public static UnreadableFileException Locked() =>
        new("password", UserMessage.Of("file-has-password", "The file has a password. Save it without one."));

    public static UnreadableFileException TooDeep() =>
        new("too-deep", UserMessage.Of("file-nested-too-deep", $"The file is nested more than {Nesting} levels deep."));
}
