using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging;
using Monitoring.Platform.Core.Configuration;
using Monitoring.Platform.Tenancy.People;

namespace Monitoring.Web.Account;

/// <summary>Signing in through an OpenID Connect provider, by the code flow with PKCE.</summary>
internal static partial class Provider
{
    public const string Scheme = "Provider";
    private const string Section = "Monitoring:Oidc";
    private const string InvitationItem = "invitation";

    /// <summary>What the button calls it; null if none is set.</summary>
    /// <exception cref="SettingException">It is set wrongly, or by half.</exception>
    public static string? NameIn(IConfiguration configuration)
    {
        var settings = configuration.GetSection(Section);
        if (string.IsNullOrEmpty(settings["Authority"]) && string.IsNullOrEmpty(settings["ClientId"]))
            return null;
        if (!Uri.TryCreate(settings["Authority"], UriKind.Absolute, out var authority)
            || authority is not ({ Scheme: "https" } or { Scheme: "http", IsLoopback: true }))
        {
            throw new SettingException("Oidc:Authority", "the provider's address: https, unless it is on loopback");
        }

        return string.IsNullOrEmpty(settings["ClientId"]) ? throw new SettingException("Oidc:ClientId", "set, since an authority is")
            : settings["Name"] is [_, ..] name ? name
            : authority.Host;
    }

    public static void Configure(OpenIdConnectOptions options, IConfiguration configuration)
    {
        var settings = configuration.GetSection(Section);
        (options.Authority, options.ClientId, options.ClientSecret) =
            (settings["Authority"], settings["ClientId"], settings["ClientSecret"]);
        options.RequireHttpsMetadata = !(Uri.TryCreate(options.Authority, UriKind.Absolute, out var authority) && authority.IsLoopback);
        (options.ResponseType, options.ResponseMode, options.MapInboundClaims) = ("code", "query", false);
        options.NonceCookie.SameSite = options.CorrelationCookie.SameSite = SameSiteMode.Lax;
        options.Events.OnTicketReceived = ReturnAsync;
        options.Events.OnRemoteFailure = failure =>
        {
            Fail(failure.HttpContext, failure.Failure);
            failure.HandleResponse();
            return Task.CompletedTask;
        };
    }

    public static async Task LeaveAsync(HttpContext context, string? back, string? invitation)
    {
        try
        {
            await context.ChallengeAsync(
                Scheme, new() { RedirectUri = SignInSetup.Local(back), Items = { [InvitationItem] = invitation } });
        }
        catch (Exception error) when (error is InvalidOperationException or HttpRequestException or IOException)
        {
            Fail(context, error);
        }
    }

    private static async Task ReturnAsync(TicketReceivedContext ticket)
    {
        var (http, subject) = (ticket.HttpContext, ticket.Principal!.FindFirst("sub")!);
        var login = new ProviderLogin(subject.Issuer, subject.Value, ticket.Principal.FindFirstValue("name"));
        var session = await http.RequestServices.GetRequiredService<InvitationAcceptance>()
            .WithProviderAsync(login, ticket.Properties!.GetString(InvitationItem) is [_, ..] secret ? secret : null, http.RequestAborted);
        if (session.Failed)
            http.Response.Redirect(
                $"/sign-in?problem={(session.Failure.Status == StatusCodes.Status403Forbidden ? "stranger" : "invitation")}");
        else
            await http.EnterAsync(session.Value, ticket.ReturnUri);
        ticket.HandleResponse();
    }

    private static void Fail(HttpContext context, Exception? error)
    {
        LogFailure(context.RequestServices.GetRequiredService<ILogger<OpenIdConnectHandler>>(), error?.Message);
        context.Response.Redirect("/sign-in?problem=provider");
    }

    [LoggerMessage(LogLevel.Warning, "Signing in through the OpenID Connect provider failed: {Cause}")]
    private static partial void LogFailure(ILogger logger, string? cause);
}
