using System.Buffers;
using System.Net;
using System.Text.RegularExpressions;
using Monitoring.Analysis.Messages;

namespace Monitoring.Import.Xbrl.Reports;

/// <summary>
/// Prepares a report's text for the XML reader. That reader holds each attribute whole, and a picture or a font is one attribute of
/// many megabytes, so long stretches without markup are cut short. It also knows XHTML's named entities only from a DTD, which is never
/// read, so they are replaced here.
/// </summary>
internal sealed partial class MarkupFilter(TextReader source) : TextReader
{
    private const int BlockSize = 8192;

    /// <summary>The most characters that are held back for the next block, which is room for the longest entity.</summary>
    private const int MaxHeldBack = 40;

    private const int MaxNodeCharacters = 16 << 20;

    /// <summary>Stands for what was cut or is unknown, so that a number that held it is refused, and not misread.</summary>
    private const string Gap = "\uFFFD";

    private static readonly SearchValues<char> Markup = SearchValues.Create("<>\"'");

    private readonly char[] input = new char[BlockSize];
    private readonly ArrayBufferWriter<char> output = new(BlockSize);
    private readonly Dictionary<string, string> entities = [];
    private int heldBack;
    private int delivered;
    private int nodeCharacters;
    private bool isInLongStretch;

    /// <summary>Tells the filter that the XML reader has let go of what it held.</summary>
    public void StartNode() => nodeCharacters = 0;

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        while (delivered == output.WrittenCount)
        {
            if (!Fill())
                return 0;
        }

        var count = Math.Min(buffer.Length, output.WrittenCount - delivered);
        output.WrittenSpan.Slice(delivered, count).CopyTo(buffer);
        delivered += count;
        return count;
    }

    /// <summary>Where to end a block, so that no cut falls in an entity, a surrogate pair, or the end of a comment or CDATA.</summary>
    private static int SafeEnd(ReadOnlySpan<char> block)
    {
        var earliest = block.Length - MaxHeldBack;
        var last = block.LastIndexOfAny('&', ';');
        var end = last >= earliest && block[last] == '&' ? last : block.Length;
        while (end > earliest && (block[end - 1] is '-' or ']' or '?' || char.IsHighSurrogate(block[end - 1])))
            end--;
        return end;
    }

    [GeneratedRegex("&(?!(?:amp|lt|gt|quot|apos);)[A-Za-z][A-Za-z0-9]{1,31};")]
    private static partial Regex NamedEntity();

    private bool Fill()
    {
        output.ResetWrittenCount();
        delivered = 0;
        var length = heldBack + source.ReadBlock(input.AsSpan(heldBack));
        var block = input.AsSpan(0, length == BlockSize ? SafeEnd(input) : length);

        var hasMarkup = block.ContainsAny(Markup);
        if (isInLongStretch && !hasMarkup && !block.IsWhiteSpace())
            WriteGap(block);
        else
            WriteWithoutEntities(block);
        isInLongStretch = !hasMarkup;

        heldBack = length - block.Length;
        input.AsSpan(block.Length, heldBack).CopyTo(input);
        nodeCharacters += output.WrittenCount;
        if (nodeCharacters > MaxNodeCharacters)
            throw new UnreadableFileException(
                "too-large",
                UserMessage.Of(
                    "xbrl-node-too-large", "The report has a tag or a text of more than 16 MB that is not a picture or a font."));
        return length > 0;
    }

    /// <summary>Keeps the line breaks, so that an error further on is reported at its true line.</summary>
    private void WriteGap(ReadOnlySpan<char> block)
    {
        var lines = block.Count('\n');
        output.Write(Gap.AsSpan());
        output.GetSpan(lines)[..lines].Fill('\n');
        output.Advance(lines);
    }

    private void WriteWithoutEntities(ReadOnlySpan<char> block)
    {
        var written = 0;
        foreach (var entity in NamedEntity().EnumerateMatches(block))
        {
            output.Write(block[written..entity.Index]);
            output.Write(TextOf(block.Slice(entity.Index, entity.Length)));
            written = entity.Index + entity.Length;
        }

        output.Write(block[written..]);
    }

    private ReadOnlySpan<char> TextOf(ReadOnlySpan<char> entity)
    {
        if (entities.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(entity, out var known))
            return known;

        var name = entity.ToString();
        var text = WebUtility.HtmlDecode(name);
        return text == name ? Gap : entities[name] = text;
    }
}
