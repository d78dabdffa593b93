using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Filings.Enterprises;

internal static class EnterpriseFailures
{
    /// <summary>Also the answer for an enterprise that the caller may not see, so that the caller learns nothing of others.</summary>
    public static Failure NoSuchEnterprise { get; } = Failure.NotFound("There is no such enterprise.");
}
