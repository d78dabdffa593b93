using Monitoring.Analysis;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Alerting.Packs;

public enum PackLanguage
{
    En,
    Uk,
}

/// <summary>An event of the tenant's stream about the mailing of board packs.</summary>
public abstract record PackEvent(string Group, IReadOnlyList<string> Recipients, PackLanguage Language) : Recorded
{
    public const string Stream = "packs";
}

/// <summary>The group's whole mailing, new or changed. With no recipients, nothing is mailed.</summary>
public sealed record PackMailingSet(string Group, IReadOnlyList<string> Recipients, PackLanguage Language)
    : PackEvent(Group, Recipients, Language);

/// <summary>A pack was queued for these recipients. The log of deliveries says whether it reached them.</summary>
/// <param name="AsOf">The instant of its figures.</param>
/// <param name="OnLock">Whether the quarter's lock sent it, and not a person.</param>
public sealed record PackMailed(
    string Group, IReadOnlyList<string> Recipients, PackLanguage Language, Quarter Period, DateTimeOffset AsOf, bool OnLock)
    : PackEvent(Group, Recipients, Language);
