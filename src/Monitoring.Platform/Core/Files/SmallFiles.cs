using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Core.Files;

/// <summary>Uploads that are small enough to be dealt with in memory, before the answer.</summary>
internal static class SmallFiles
{
    private const int MaxFiles = 100;

    /// <param name="maxBytes">Of all of them together.</param>
    /// <returns>At least one.</returns>
    public static async Task<Answer<List<(string Name, byte[] Bytes)>>> ReadAsync(
        IAsyncEnumerable<IncomingFile> files, int maxBytes, CancellationToken cancellation)
    {
        var (read, block, room) = (new List<(string, byte[])>(), new byte[1 << 16], maxBytes);
        try
        {
            await foreach (var file in files)
            {
                using var contents = new MemoryStream();
                for (int count; room >= 0 && (count = await file.Content.ReadAsync(block, cancellation)) > 0; room -= count)
                    contents.Write(block, 0, count);
                if (room < 0 || read.Count == MaxFiles)
                    return TooLarge(maxBytes);
                read.Add((string.Concat((Labels.Tidy(file.Name) ?? "upload").EnumerateRunes().TakeLast(200)), contents.ToArray()));
            }
        }
        catch (Exception error) when (error is InvalidDataException or IOException and not BadHttpRequestException)
        {
            return new Failure(StatusCodes.Status400BadRequest, "The upload is cut short or malformed.");
        }

        return read.Count > 0 ? read : new Failure(StatusCodes.Status400BadRequest, "The request holds no file.");
    }

    private static Failure TooLarge(int maxBytes) =>
        new(StatusCodes.Status413PayloadTooLarge, $"This upload may be {maxBytes / 1_000_000} MB and {MaxFiles} files at most.");
}
