using Monitoring.Analysis.Messages;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Filings.Enterprises;

internal static class EnterpriseFailures
{
    /// <summary>Also the answer for an enterprise that the caller may not see, so that the caller learns nothing of others.</summary>
    public static Failure NoSuchEnterprise { get; } = Failure.NotFound("no-such-enterprise", "There is no such enterprise.");

    /// <summary>For a submitter that files for an enterprise which is not on its list.</summary>
    public static UserMessage NotListedMessage { get; } =
        UserMessage.Of("enterprise-not-listed", "This key may not file for this enterprise.");
}
