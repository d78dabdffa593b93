using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.AspNetCore.Authorization;
using Microsoft.Extensions.Options;
using Monitoring.Platform.Core.Configuration;
using Monitoring.Platform.Tenancy.People;

namespace Monitoring.Web.Account;

/// <summary>The cookie that pages use. It is not the default scheme, so the API never accepts it.</summary>
internal static class SignInSetup
{
    private const string Scheme = "Browser";
    private const string SessionClaim = "session";

    public static AuthorizationPolicy Policy { get; } = new AuthorizationPolicyBuilder(Scheme).RequireClaim(SessionClaim).Build();

    public static void AddSignIn(this IServiceCollection services)
    {
        services.AddAuthentication().AddCookie(Scheme, cookie =>
        {
            cookie.Cookie.Name = "monitoring";
            cookie.LoginPath = "/sign-in";
            cookie.ReturnUrlParameter = "back";
            cookie.ExpireTimeSpan = Sessions.Lifetime;
            cookie.SlidingExpiration = false;
            cookie.Events.OnValidatePrincipal = CheckAsync;
        }).AddOpenIdConnect(IdentityProvider.Scheme, _ => { });
        services.AddSettings<ProviderOptions>();
        services.AddOptions<OpenIdConnectOptions>(IdentityProvider.Scheme).Configure<IOptions<ProviderOptions>>((options, provider) =>
        {
            options.SignInScheme = Scheme;
            IdentityProvider.Configure(options, provider.Value);
        });
    }

    /// <summary>Removes the OpenID Connect scheme if no provider is set, because its handler would then fail on every request.</summary>
    public static void DropUnsetProvider(this WebApplication app)
    {
        if (app.Services.GetRequiredService<IOptions<ProviderOptions>>().Value.DisplayName is null)
            app.Services.GetRequiredService<IAuthenticationSchemeProvider>().RemoveScheme(IdentityProvider.Scheme);
    }

    public static Guid SessionOf(ClaimsPrincipal? user) => Guid.TryParse(user?.FindFirstValue(SessionClaim), out var id) ? id : Guid.Empty;

    public static async Task SignInAndRedirectAsync(this HttpContext context, BrowserSession session, string? back)
    {
        await context.SignInAsync(Scheme, new(new ClaimsIdentity([new(SessionClaim, session.Id.ToString())], Scheme)));
        context.Response.Redirect(Local(back));
    }

    /// <summary>The address if it is on this site; else the home page.</summary>
    public static string Local(string? address) =>
        address is ['/', not ('/' or '\\'), ..] && address.All(letter => letter is > ' ' and <= '~') ? address : "/";

    /// <summary>Plain HTTP on loopback is the one case in which cookies are not marked Secure.</summary>
    public static bool IsLocalHttp(HttpRequest request) =>
        !request.IsHttps && Uri.TryCreate($"http://{request.Host}", UriKind.Absolute, out var site) && site.IsLoopback;

    private static async Task CheckAsync(CookieValidatePrincipalContext context)
    {
        var http = context.HttpContext;
        var sessions = http.RequestServices.GetRequiredService<Sessions>();
        var user = await sessions.FindAsync(SessionOf(context.Principal), http.RequestAborted);
        if (user is not null)
            http.Features.Set(user);
        else
            context.RejectPrincipal();
    }
}
