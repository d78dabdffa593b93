using Monitoring.Platform.Alerting.Packs;

namespace Monitoring.Platform.Reports.Packs;

/// <summary>Puts a pack into words and pages. The web application implements it, because it has the words of both languages.</summary>
public interface IPackWriter
{
    /// <summary>The PDF, with the words of an e-mail that can carry it.</summary>
    Task<PackMail> WriteAsync(BoardPack pack, PackLanguage language, CancellationToken cancellation);
}
