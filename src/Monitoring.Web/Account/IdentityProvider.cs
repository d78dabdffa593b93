using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.Extensions.Logging;
using Monitoring.Platform.Tenancy.People;

namespace Monitoring.Web.Account;

/// <summary>Signing in through an OpenID Connect provider, by the code flow with PKCE.</summary>
internal static partial class IdentityProvider
{
    public const string Scheme = "Provider";
    private const string InvitationItem = "invitation";

    public static void Configure(OpenIdConnectOptions options, ProviderOptions provider)
    {
        options.Authority = provider.Authority;
        options.ClientId = provider.ClientId;
        options.ClientSecret = provider.ClientSecret;
        options.BackchannelHttpHandler = new SecretSender(options, provider.ClientAuthentication);
        options.RequireHttpsMetadata = provider.AuthorityUri?.IsLoopback != true;
        options.ResponseType = "code";
        options.ResponseMode = "query";
        options.MapInboundClaims = false;
        options.NonceCookie.SameSite = SameSiteMode.Lax;
        options.CorrelationCookie.SameSite = SameSiteMode.Lax;
        options.Events.OnTicketReceived = CompleteSignInAsync;
        options.Events.OnRemoteFailure = failure =>
        {
            Fail(failure.HttpContext, failure.Failure);
            failure.HandleResponse();
            return Task.CompletedTask;
        };
    }

    public static async Task ChallengeAsync(HttpContext context, string? back, string? invitation)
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

    private static async Task CompleteSignInAsync(TicketReceivedContext ticket)
    {
        var http = ticket.HttpContext;
        var subject = ticket.Principal!.FindFirst("sub")!;
        var login = new ProviderLogin(subject.Issuer, subject.Value, ticket.Principal.FindFirstValue("name"));
        var invitation = ticket.Properties!.GetString(InvitationItem) is [_, ..] secret ? secret : null;
        var acceptance = http.RequestServices.GetRequiredService<InvitationAcceptance>();
        var session = await acceptance.WithProviderAsync(login, invitation, http.RequestAborted);
        if (session.Failed)
        {
            var problem = session.Failure.Status == StatusCodes.Status403Forbidden ? "stranger" : "invitation";
            http.Response.Redirect($"/sign-in?problem={problem}");
        }
        else
        {
            await http.SignInAndRedirectAsync(session.Value, ticket.ReturnUri);
        }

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
