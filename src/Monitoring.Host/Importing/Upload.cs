using System.Net;
using Monitoring.Import;

namespace Monitoring.Host.Importing;

/// <summary>Files as one multipart body, each read from disk as it is sent.</summary>
internal sealed class Upload : IDisposable
{
    private readonly Action<long, long> report;
    private readonly long total;
    private long sent;

    /// <param name="report">Gets the bytes sent, and the bytes in all.</param>
    public Upload(IReadOnlyList<InputFile> files, Action<long, long> report)
    {
        this.report = report;
        foreach (var file in files)
        {
            using var stream = file.Open();
            total += stream.Length;
            var name = Path.GetFileName(file.Name).Replace('"', '\'');
            Content.Add(new Part(file, stream.Length, this), "file", name);
        }
    }

    public MultipartFormDataContent Content { get; } = [];

    public void Dispose() => Content.Dispose();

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
            while (true)
            {
                var count = await source.ReadAsync(buffer, cancellationToken);
                if (count == 0)
                    return;
                await stream.WriteAsync(buffer.AsMemory(0, count), cancellationToken);
                upload.sent += count;
                upload.report(upload.sent, upload.total);
            }
        }
    }
}
