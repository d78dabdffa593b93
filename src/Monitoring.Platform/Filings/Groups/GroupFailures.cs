using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Filings.Groups;

internal static class GroupFailures
{
    public static Failure NoSuchGroup { get; } =
        Failure.NotFound("no-such-group", "There is no such group. A group is the enterprises that have its name as their group.");

    public static Failure NoSuchMember { get; } = Failure.NotFound("no-such-group-member", "The group has no such member.");
}
