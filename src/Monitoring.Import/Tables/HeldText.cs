using Monitoring.Analysis.Messages;

namespace Monitoring.Import.Tables;

/// <summary>Limits the rows that are held in memory, not streamed: those in which a header is sought, and a printed form's.</summary>
internal sealed class HeldText
{
    private const int MaxCharacters = 16 << 20;

    private long characters;

    public void Count(Cells row)
    {
        // An empty cell takes room too.
        for (var column = 0; column < row.Count; column++)
            characters += row[column].Length + 1;
        if (characters > MaxCharacters)
            throw new UnreadableFileException(
                "too-large",
                UserMessage.Of(
                    "held-rows-too-large",
                    "The table's first rows, or the printed form, hold more than 16 MB of text. Delete the long cells."));
    }
}
