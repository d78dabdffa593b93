using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Core.Files;

/// <summary>Gives the files of a request as they arrive. The body is either one raw file, or multipart/form-data.</summary>
internal static class RequestFiles
{
    /// <summary>This leaves room for multipart's own headers, so that a sender meets our limit and its message, not the server's.</summary>
    private const long MaxRequestBytes = UploadLimits.MaxBytes + (16 << 20);

    private const int BufferBytes = 1 << 16;

    /// <param name="name">What to call a file that comes without a name.</param>
    public static async IAsyncEnumerable<IncomingFile> ReadAsync(
        HttpRequest request, string? name, [EnumeratorCancellation] CancellationToken cancellation)
    {
        if (request.HttpContext.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } limit)
            limit.MaxRequestBodySize = MaxRequestBytes;

        var multipart = MultipartTypeOf(request);
        var mostBytes = multipart is null ? UploadLimits.MaxBytes : MaxRequestBytes;
        if (request.ContentLength > mostBytes)
            throw UploadLimits.TooLarge;

        name ??= IncomingFile.DefaultName;
        if (multipart is null)
        {
            yield return new(name, request.Body);
            yield break;
        }

        if (HeaderUtilities.RemoveQuotes(multipart.Boundary).Value is not { } boundary)
            throw new FailureException(Failure.BadRequest("multipart-no-boundary", "The multipart body names no boundary."));

        var reader = new MultipartReader(boundary, request.Body, BufferBytes);
        while (await reader.ReadNextSectionAsync(cancellation) is { } section)
            yield return FileOf(section, name);
    }

    private static MediaTypeHeaderValue? MultipartTypeOf(HttpRequest request)
    {
        if (!MediaTypeHeaderValue.TryParse(request.ContentType, out var type))
            return null;
        return type.Type.Equals("multipart", StringComparison.OrdinalIgnoreCase) ? type : null;
    }

    private static IncomingFile FileOf(MultipartSection section, string defaultName)
    {
        if (section.AsFileSection() is { } file)
            return new(file.FileName, section.Body) { Part = file.Name };

        // Some clients send a file's contents as a plain field.
        var field = section.GetContentDispositionHeader()?.Name.Value;
        if (field is "file" or "files")
            return new(defaultName, section.Body);

        throw new FailureException(Failure.BadRequest(
            "multipart-not-a-file", $"The part '{field}' is not a file. Options go in the address, as in ?flows=ytd."));
    }
}
