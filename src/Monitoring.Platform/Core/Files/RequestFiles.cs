using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace Monitoring.Platform.Core.Files;

/// <param name="Content">Read once, to its end, before the next file is asked for.</param>
public sealed record IncomingFile(string Name, Stream Content);

/// <summary>The files of a request, raw or multipart, as they arrive.</summary>
internal static class RequestFiles
{
    /// <summary>Room for multipart's own headers, so that it is our limit that speaks.</summary>
    private const long MaxRequestBytes = UploadLimits.MaxBytes + (16 << 20);

    public static async IAsyncEnumerable<IncomingFile> ReadAsync(
        HttpRequest request, string? name, [EnumeratorCancellation] CancellationToken cancellation)
    {
        if (request.HttpContext.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } limit)
            limit.MaxRequestBodySize = MaxRequestBytes;
        var multipart = MediaTypeHeaderValue.TryParse(request.ContentType, out var type)
            && type.Type.Equals("multipart", StringComparison.OrdinalIgnoreCase);
        if (request.ContentLength > (multipart ? MaxRequestBytes : UploadLimits.MaxBytes))
            throw UploadLimits.TooLarge;
        if (!multipart)
        {
            yield return new(name ?? "upload", request.Body);
            yield break;
        }

        var boundary = HeaderUtilities.RemoveQuotes(type!.Boundary).Value
            ?? throw new BadHttpRequestException("The multipart body names no boundary.");
        var reader = new MultipartReader(boundary, request.Body, 1 << 16);
        while (await reader.ReadNextSectionAsync(cancellation) is { } section)
        {
            var part = section.GetContentDispositionHeader();
            yield return section.AsFileSection() is { } file ? new(file.FileName, section.Body)
                : part?.Name.Value is "file" or "files" ? new(name ?? "upload", section.Body)
                : throw new BadHttpRequestException($"The part '{part?.Name}' is not a file. Options go in the address, as in ?flows=ytd.");
        }
    }
}
