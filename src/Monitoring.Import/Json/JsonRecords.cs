using System.Text;
using System.Text.Json;
using Monitoring.Analysis.Messages;
using Monitoring.Import.Collecting;
using Monitoring.Import.Values;

namespace Monitoring.Import.Json;

/// <summary>Cuts JSON into its records without holding it whole: the elements of an array, or the lines of JSON Lines.</summary>
internal sealed class JsonRecords : IDisposable
{
    private const int MaxRecordBytes = 16 << 20;

    private readonly Stream stream;
    private readonly Intake intake;
    private byte[] buffer = new byte[1 << 16];
    private int start;
    private int end;
    private bool isFinal;

    public JsonRecords(InputFile file, Intake intake)
    {
        this.intake = intake;
        stream = OpenUtf8(file);
    }

    public static JsonDocumentOptions Options { get; } =
        new() { MaxDepth = Limits.Nesting, AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    private Span<byte> Held => buffer.AsSpan(start..end);

    public static Stream OpenUtf8(InputFile file)
    {
        var encoding = TextEncoding.Of(file);
        var stream = file.Open();
        Span<byte> mark = stackalloc byte[encoding.Preamble.Length];
        if (stream.ReadAtLeast(mark, mark.Length, throwOnEndOfStream: false) < mark.Length || !mark.SequenceEqual(encoding.Preamble))
            stream.Position = 0;
        return encoding == Encoding.UTF8 ? stream : Encoding.CreateTranscodingStream(stream, encoding, Encoding.UTF8);
    }

    public static UnreadableFileException Unreadable(JsonException error) => IsTooDeep(error)
        ? Limits.TooDeep()
        : new(
            "bad-json",
            UserMessage.Of(
                "json-broken",
                $"The JSON is broken or cut short at line {error.LineNumber + 1}, "
                + $"position {error.BytePositionInLine + 1}."));

    /// <param name="take">Gets each record with its number; for a line that is not JSON, null.</param>
    public void ForEach(Action<JsonElement?, int> take)
    {
        try
        {
            if (IsLines())
                ForEachLine(take);
            else
                ForEachValue(take);
        }
        catch (JsonException error)
        {
            throw Unreadable(error);
        }
    }

    public void Dispose() => stream.Dispose();

    private static bool IsTooDeep(JsonException error) => error.Message.Contains("maximum configured depth", StringComparison.Ordinal);

    private bool IsLines()
    {
        Fill();
        var text = Held.TrimStart(" \t\r\n"u8);
        if (text is not [(byte)'{', ..] || text.IndexOf((byte)'\n') is not (> 0 and var lineEnd))
            return false;
        var last = text[..lineEnd].TrimEnd(" \t\r"u8)[^1];
        return last == '}' || (last != '[' && text[(lineEnd + 1)..] is [(byte)'{', ..]);
    }

    private void ForEachLine(Action<JsonElement?, int> take)
    {
        for (var number = 1; start < end || !isFinal; number++)
        {
            while (!Held.Contains((byte)'\n') && !isFinal)
                Fill();
            var line = buffer.AsMemory(start, Held.IndexOf((byte)'\n') is >= 0 and var length ? length + 1 : Held.Length);
            start += line.Length;
            var isEmpty = !line.Span.ContainsAnyExcept(" \t\r\n"u8);
            intake.CountLine(number, isEmpty);
            if (isEmpty)
                continue;
            try
            {
                using var record = JsonDocument.Parse(line, Options);
                take(record.RootElement, number);
            }
            catch (JsonException error) when (!IsTooDeep(error))
            {
                take(null, number);
            }
        }
    }

    private void ForEachValue(Action<JsonElement?, int> take)
    {
        var state = new JsonReaderState(new()
        {
            MaxDepth = Options.MaxDepth,
            AllowTrailingCommas = true,
            CommentHandling = Options.CommentHandling,
            AllowMultipleValues = true,
        });
        for (var number = 1; ;)
        {
            var reader = new Utf8JsonReader(Held, isFinal, state);
            JsonDocument? record = null;
            if (reader.Read() && (reader is { CurrentDepth: 0, TokenType: not JsonTokenType.StartObject }
                || JsonDocument.TryParseValue(ref reader, out record)))
            {
                (start, state) = (start + (int)reader.BytesConsumed, reader.CurrentState);
                using (record)
                {
                    intake.CountLine(number, isEmpty: record is null);
                    if (record is not null)
                        take(record.RootElement, number++);
                }
            }
            else if (isFinal)
            {
                return;
            }
            else
            {
                Fill();
            }
        }
    }

    private void Fill()
    {
        if (Held.Length >= MaxRecordBytes)
            throw new UnreadableFileException(
                "too-large",
                UserMessage.Of(
                    "json-object-too-large",
                    "A JSON object is larger than 16 MB. Send an array of rows, or JSON Lines."));
        var target = Held.Length > buffer.Length / 2 ? new byte[buffer.Length * 2] : buffer;
        Held.CopyTo(target);
        (buffer, start, end) = (target, 0, Held.Length);
        end += stream.ReadAtLeast(buffer.AsSpan(end), buffer.Length - end, throwOnEndOfStream: false);
        isFinal = end < buffer.Length;
    }
}
