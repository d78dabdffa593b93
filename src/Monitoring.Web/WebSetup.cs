using Microsoft.AspNetCore.Components.Server.Circuits;
using Microsoft.AspNetCore.Hosting;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Reports.Packs;
using Monitoring.Web.Account;
using Monitoring.Web.Controls;
using Monitoring.Web.Packs;
using Monitoring.Web.Shell;
using Monitoring.Web.Text;
using Radzen;

namespace Monitoring.Web;

public static class WebSetup
{
    // Styles may be inline because the charts and bars are sized that way. Scripts may not.
    private const string ContentPolicy =
        "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; object-src 'none'; base-uri 'self'; "
        + "frame-ancestors 'none'";

    // A larger message from the browser breaks the connection. The usual 32 KB cannot hold the names of 200 dropped files.
    private const int MaxMessageBytes = 256 * 1024;

    public static void AddWeb(this WebApplicationBuilder builder)
    {
        // A published program has its assets in wwwroot. One that is only built finds them through the manifest beside it.
        builder.WebHost.UseStaticWebAssets();
        builder.Services.AddResponseCompression(compression => compression.EnableForHttps = true);
        builder.Services.AddRazorComponents().AddInteractiveServerComponents()
            .AddHubOptions(hub => hub.MaximumReceiveMessageSize = MaxMessageBytes);
        builder.Services.AddRadzenComponents().AddScoped<PageContext>().AddSignIn();
        builder.Services.AddSingleton<IPackWriter, PackWriter>();
        builder.Services.AddScoped<FormFields>();
        builder.Services.AddScoped<BrowserConnection>();
        builder.Services.AddScoped<CircuitHandler>(services => services.GetRequiredService<BrowserConnection>());
    }

    /// <summary>What must run before routing and authentication.</summary>
    public static void UseWeb(this WebApplication app)
    {
        // Only assets are compressed, because compressing a page that holds a secret beside someone's input can leak the secret.
        app.UseWhen(context => context.Request.Path.StartsWithSegments("/_content"), assets => assets.UseResponseCompression());
        app.UseStaticFiles(new StaticFileOptions { OnPrepareResponse = file => file.Context.Response.Headers.CacheControl = "no-cache" });
        app.UseCookiePolicy(
            new() { OnAppendCookie = cookie => cookie.CookieOptions.Secure = !SignInSetup.IsLocalHttp(cookie.Context.Request) });
    }

    public static void MapWeb(this WebApplication app)
    {
        app.Use(ApplyCultureAndHeadersAsync);
        app.UseAntiforgery();
        app.DropUnsetProvider();

        var pages = app.MapGroup("").WithMetadata(new PageMarker()).ExcludeFromDescription();
        pages.MapGet("/language/{language}", ChooseLanguage).AllowAnonymous();
        pages.MapGroup("/downloads").RequireAuthorization(SignInSetup.Policy).MapDownloads();
        app.MapRazorComponents<App>().AddInteractiveServerRenderMode(server => server.ContentSecurityFrameAncestorsPolicy = "'none'")
            .RequireAuthorization(SignInSetup.Policy).WithMetadata(new PageMarker());
    }

    private static IResult ChooseLanguage(string language, string? back, HttpResponse response)
    {
        var options = new CookieOptions { MaxAge = TimeSpan.FromDays(365), HttpOnly = true, SameSite = SameSiteMode.Lax };
        response.Cookies.Append(Cultures.Cookie, language == "uk" ? "uk" : "en", options);
        return Results.Redirect(SignInSetup.Local(back));
    }

    /// <summary>Only our own pages get the reader's culture and our headers: the API and the jobs' dashboard keep theirs.</summary>
    private static async Task ApplyCultureAndHeadersAsync(HttpContext context, RequestDelegate next)
    {
        var request = context.Request;
        var response = context.Response;
        if (context.GetEndpoint()?.Metadata.GetMetadata<PageMarker>() is not null)
        {
            Cultures.Adopt(request);
            response.Headers.ContentSecurityPolicy = ContentPolicy;
            response.Headers.XContentTypeOptions = "nosniff";
            response.Headers["Referrer-Policy"] = "same-origin";
        }

        await next(context);
        if (context.GetEndpoint() is null && response is { StatusCode: StatusCodes.Status404NotFound, HasStarted: false }
            && PlainPage.IsWantedBy(request))
        {
            response.Redirect("/not-found");
        }
    }

    private sealed class PageMarker;
}
