using System.IO.Compression;
using System.Net;
using Monitoring.Import;

namespace Monitoring.Host.Importing;

/// <summary>Files as one multipart body, each read from disk as it is sent.</summary>
internal sealed class Upload : IDisposable
{
    /// <summary>More go as one archive, since each part costs the platform a write.</summary>
    private const int MostParts = 100;

    private readonly string? archive;
    private readonly Action<long, long> report;
    private readonly long total;
    private long sent;

    /// <param name="report">Gets the bytes sent, and the bytes in all.</param>
    public Upload(IReadOnlyList<InputFile> files, Action<long, long> report)
    {
        // In an archive as in a folder, a cover letter is no fault.
        if (files.Count > MostParts || files.Any(file => file.IsMember))
            files = [InputFile.At(archive = Pack(files))[0] with { Name = "files.zip" }];

        this.report = report;
        foreach (var file in files)
        {
            using var stream = file.Open();
            total += stream.Length;
            Content.Add(new Part(file, stream.Length, this), "file", Path.GetFileName(file.Name).Replace('"', '\''));
        }
    }

    public MultipartFormDataContent Content { get; } = [];

    public void Dispose()
    {
        Content.Dispose();
        if (archive is not null)
            File.Delete(archive);
    }

    private static string Pack(IReadOnlyList<InputFile> files)
    {
        var path = Path.GetTempFileName();
        try
        {
            using var zip = new ZipArchive(File.OpenWrite(path), ZipArchiveMode.Create);
            foreach (var file in files)
            {
                using var source = file.Open();
                using var target = zip.CreateEntry(file.Name.Replace('\\', '/').TrimStart('/'), CompressionLevel.Fastest).Open();
                source.CopyTo(target);
            }

            return path;
        }
        catch
        {
            File.Delete(path);
            throw;
        }
    }

    private sealed class Part(InputFile file, long size, Upload upload) : HttpContent
    {
        protected override bool TryComputeLength(out long length)
        {
            length = size;
            return true;
        }

        protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context) =>
            SerializeToStreamAsync(stream, context, CancellationToken.None);

        protected override async Task SerializeToStreamAsync(Stream stream, TransportContext? context, CancellationToken cancellationToken)
        {
            await using var source = file.Open();
            var buffer = new byte[1 << 16];
            for (int count; (count = await source.ReadAsync(buffer, cancellationToken)) > 0;)
            {
                await stream.WriteAsync(buffer.AsMemory(0, count), cancellationToken);
                upload.report(upload.sent += count, upload.total);
            }
        }
    }
}
