using Monitoring.Analysis.Messages;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Core.Files;

internal static class UploadLimits
{
    /// <summary>The limit on all the files of one request together.</summary>
    public const long MaxBytes = 1L << 30;

    public static FailureException TooLarge => new(new(
        StatusCodes.Status413PayloadTooLarge,
        UserMessage.Of("upload-too-large", "An upload may be 1 GB at most. Compress it, or send it in parts.")));
}
