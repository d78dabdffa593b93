using System.Net;

namespace Monitoring.Platform.Core.Api;

/// <summary>A sentence for a browser, which needs neither a session nor the database.</summary>
public static class PlainPage
{
    internal static ContentHttpResult Of(string words, string markup = "", int status = StatusCodes.Status200OK) => TypedResults.Content(
        $"""
        <!DOCTYPE html>
        <html lang="en"><meta name="viewport" content="width=device-width"><meta name="referrer" content="no-referrer">
        <title>Monitoring</title>
        <main><h1>Monitoring</h1><p>{WebUtility.HtmlEncode(words)}</p>{markup}</main></html>
        """,
        "text/html; charset=utf-8", statusCode: status);

    /// <summary>Whether it comes from a browser, and is not for the API.</summary>
    public static bool IsWantedBy(HttpRequest request) =>
        !request.Path.StartsWithSegments("/api") && request.Headers.Accept.ToString().Contains("text/html", StringComparison.Ordinal);
}
