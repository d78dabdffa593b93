namespace Monitoring.Platform.Core.Files;

internal static class UploadLimits
{
    /// <summary>The limit on all the files of one request together.</summary>
    public const long MaxBytes = 1L << 30;

    public static BadHttpRequestException TooLarge =>
        new("An upload may be 1 GB at most. Compress it, or send it in parts.", StatusCodes.Status413PayloadTooLarge);
}
