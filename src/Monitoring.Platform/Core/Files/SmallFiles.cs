using Monitoring.Analysis.Messages;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Core.Files;

/// <summary>Reads uploads that are small enough to be dealt with in memory, before the request is answered.</summary>
internal static class SmallFiles
{
    private const int MaxFiles = 100;
    private const int BufferBytes = 1 << 16;

    /// <param name="maxBytes">The limit on all the files together.</param>
    /// <returns>At least one file.</returns>
    public static async Task<Answer<List<(string Name, byte[] Bytes)>>> ReadAsync(
        IAsyncEnumerable<IncomingFile> files, int maxBytes, CancellationToken cancellation)
    {
        var read = new List<(string Name, byte[] Bytes)>();
        var room = maxBytes;
        try
        {
            await foreach (var file in files)
            {
                var bytes = await ReadAtMostAsync(file.Content, room, cancellation);
                if (bytes is null || read.Count == MaxFiles)
                    return TooLarge(maxBytes);

                read.Add((file.TidyName, bytes));
                room -= bytes.Length;
            }
        }
        catch (Exception error) when (error is InvalidDataException or IOException and not BadHttpRequestException)
        {
            return Failure.BadRequest("upload-cut-short", "The upload is cut short or malformed.");
        }

        if (read.Count == 0)
            return Failure.BadRequest("upload-no-file", "The request holds no file.");
        return read;
    }

    /// <returns>Null as soon as the content proves longer than the limit.</returns>
    private static async Task<byte[]?> ReadAtMostAsync(Stream content, int limit, CancellationToken cancellation)
    {
        using var contents = new MemoryStream();
        var buffer = new byte[BufferBytes];
        while (contents.Length <= limit)
        {
            var count = await content.ReadAsync(buffer, cancellation);
            if (count == 0)
                return contents.ToArray();
            contents.Write(buffer, 0, count);
        }
        return null;
    }

    private static Failure TooLarge(int maxBytes) => new(
        StatusCodes.Status413PayloadTooLarge,
        UserMessage.Of("small-upload-too-large", $"This upload may be {maxBytes / 1_000_000} MB and {MaxFiles} files at most."));
}
