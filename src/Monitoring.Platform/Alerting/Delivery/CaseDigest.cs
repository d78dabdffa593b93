using System.Text.Json;
using Monitoring.Analysis;
using Monitoring.Platform.Alerting.Cases;

namespace Monitoring.Platform.Alerting.Delivery;

/// <summary>One case of a <see cref="CaseDigest"/>, in the words that the e-mail will use.</summary>
/// <param name="Lines">What has happened to it, oldest first.</param>
internal sealed record CaseDigestEntry(
    Guid Case, string Subject, double? MoneyAtRisk, string? Grade, string Standing, IReadOnlyList<string> Lines, int MembersLeftOut = 0);

/// <param name="Kind">What happened to the cases, such as "assigned".</param>
internal sealed record CaseDigestCount(string Kind, int Cases);

/// <summary>The payload of one e-mail about cases.</summary>
/// <param name="Count">How many cases it is about.</param>
/// <param name="Counts">A case can be in several of them.</param>
/// <param name="Leading">Those with the most money at risk.</param>
internal sealed record CaseDigest(int Count, IReadOnlyList<CaseDigestCount> Counts, IReadOnlyList<CaseDigestEntry> Leading)
{
    /// <summary>The latest of a case's changes are described, and the thread has the rest.</summary>
    private const int MaxLines = 10;

    public static CaseDigest In(OutgoingMessage message) => JsonSerializer.Deserialize<CaseDigest>(message.Payload, PublicJson.Options)!;

    /// <param name="news">The greatest money at risk first.</param>
    public static CaseDigest Of(IReadOnlyList<CaseNews> news)
    {
        var counts = news
            .SelectMany(one => CurrentChanges(one).Select(CaseWording.KindOf).OfType<string>().Distinct())
            .CountBy(kind => kind)
            .OrderBy(counted => counted.Key, StringComparer.Ordinal)
            .Select(counted => new CaseDigestCount(counted.Key, counted.Value));
        return new(news.Count, [.. counts], [.. news.Take(Digest.MaxLeading).Select(EntryOf)]);
    }

    /// <summary>A case may have been closed, or given a later date, while its reminder waited for the digest.</summary>
    private static IEnumerable<ThreadEntry> CurrentChanges(CaseNews news) =>
        news.Changes.Where(change => change.Event != CaseEventNames.FellOverdue || news.Case.Overdue);

    private static CaseDigestEntry EntryOf(CaseNews news)
    {
        var view = news.Case;
        var lines = CurrentChanges(news).Select(CaseWording.Of).OfType<string>().ToList();
        if (lines.Count > MaxLines)
            lines = [$"Earlier changes: {lines.Count - MaxLines}.", .. lines.TakeLast(MaxLines)];
        return new(
            view.Id, CaseWording.Subject(view), view.MoneyAtRisk, view.Rating?.Grade, CaseWording.Standing(view), lines,
            view.MembersLeftOut);
    }
}
