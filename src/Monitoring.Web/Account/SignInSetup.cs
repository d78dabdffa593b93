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
            (cookie.Cookie.Name, cookie.LoginPath, cookie.ReturnUrlParameter) = ("monitoring", "/sign-in", "back");
            (cookie.ExpireTimeSpan, cookie.SlidingExpiration) = (Sessions.Lifetime, false);
            cookie.Events.OnValidatePrincipal = CheckAsync;
        }).AddOpenIdConnect(Provider.Scheme, _ => { });
        services.AddSettings<ProviderOptions>();
        services.AddOptions<OpenIdConnectOptions>(Provider.Scheme).Configure<IOptions<ProviderOptions>>((options, provider) =>
        {
            options.SignInScheme = Scheme;
            Provider.Configure(options, provider.Value);
        });
    }

    /// <summary>Its handler looks at every request, and fails without settings.</summary>
    public static void DropUnsetProvider(this WebApplication app)
    {
        if (app.Services.GetRequiredService<IOptions<ProviderOptions>>().Value.DisplayName is null)
            app.Services.GetRequiredService<IAuthenticationSchemeProvider>().RemoveScheme(Provider.Scheme);
    }

    public static Guid SessionOf(ClaimsPrincipal? user) => Guid.TryParse(user?.FindFirstValue(SessionClaim), out var id) ? id : Guid.Empty;

    public static async Task EnterAsync(this HttpContext context, BrowserSession session, string? back)
    {
        await context.SignInAsync(Scheme, new(new ClaimsIdentity([new(SessionClaim, session.Id.ToString())], Scheme)));
        context.Response.Redirect(Local(back));
    }

    /// <summary>The address if it is on this site; else the home page.</summary>
    public static string Local(string? address) =>
        address is ['/', not ('/' or '\\'), ..] && address.All(letter => letter is > ' ' and <= '~') ? address : "/";

    /// <summary>The one case in which cookies are not marked Secure.</summary>
    public static bool IsLocalHttp(HttpRequest request) =>
        !request.IsHttps && Uri.TryCreate($"http://{request.Host}", UriKind.Absolute, out var site) && site.IsLoopback;

    private static async Task CheckAsync(CookieValidatePrincipalContext context)
    {
        var http = context.HttpContext;
        if (await http.RequestServices.GetRequiredService<Sessions>()
            .FindAsync(SessionOf(context.Principal), http.RequestAborted) is { } visitor)
            http.Features.Set(visitor);
        else
            context.RejectPrincipal();
    }
}
