using System.Net.Http.Headers;
using System.Text;
using Hangfire;
using Hangfire.Dashboard;
using Monitoring.Platform.Core.Configuration;
using Monitoring.Platform.Tenancy.ApiKeys;

namespace Monitoring.Platform.Operations.Dashboard;

/// <summary>Hangfire's pages, for the operator alone. A browser asks for the operator's key as the password, with any name.</summary>
internal sealed class JobsDashboard(PlatformSettings settings) : IDashboardAuthorizationFilter
{
    public static void Map(IEndpointRouteBuilder site)
    {
        var options = new DashboardOptions
        {
            Authorization = [new JobsDashboard(site.ServiceProvider.GetRequiredService<PlatformSettings>())],
            DashboardTitle = "Monitoring jobs",
            DisplayStorageConnectionString = false,

            // A browser sends its remembered password with any site's form, so nothing here may change anything.
            IsReadOnlyFunc = _ => true,
        };
        site.MapHangfireDashboard("/jobs", options, site.ServiceProvider.GetRequiredService<JobStorage>()).AllowAnonymous();
    }

    public bool Authorize(DashboardContext context)
    {
        var http = context.GetHttpContext();
        if (KeyIn(http.Request.Headers.Authorization) is { } key && ApiKey.HashOf(key) == ApiKey.HashOf(settings.OperatorKey))
            return true;
        http.Response.Headers.WWWAuthenticate = "Basic realm=\"The operator's key is the password\", charset=\"UTF-8\"";
        return false;
    }

    private static string? KeyIn(string? header)
    {
        if (!AuthenticationHeaderValue.TryParse(header, out var credential) || credential.Parameter is not { } secret)
            return null;
        if (!credential.Scheme.Equals("Basic", StringComparison.OrdinalIgnoreCase))
            return secret;
        var bytes = new byte[secret.Length];
        if (!Convert.TryFromBase64String(secret, bytes, out var length))
            return null;

        var nameAndPassword = Encoding.UTF8.GetString(bytes, 0, length);
        return nameAndPassword.Split(':', 2)[^1];
    }
}
