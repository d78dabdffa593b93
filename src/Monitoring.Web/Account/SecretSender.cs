using System.Net.Http.Headers;
using System.Text;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.AspNetCore.WebUtilities;

namespace Monitoring.Web.Account;

/// <summary>
/// Sends the client's secret in the way that the provider takes it. ASP.NET Core always puts it in the form, so this moves it to a
/// Basic header where needed. Redeeming the code ourselves would turn off the framework's checks of the answer.
/// </summary>
internal sealed class SecretSender(OpenIdConnectOptions options, string? chosenMethod) : DelegatingHandler(new HttpClientHandler())
{
    public const string Basic = "client_secret_basic";
    public const string Post = "client_secret_post";

    protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        if (request.Content is FormUrlEncodedContent form && await MethodAsync(cancellationToken) == Basic)
        {
            var fields = QueryHelpers.ParseQuery(await form.ReadAsStringAsync(cancellationToken));
            if (fields.Remove("client_secret"))
            {
                request.Headers.Authorization = BasicHeader();
                request.Content = new FormUrlEncodedContent(fields.Select(field => KeyValuePair.Create(field.Key, $"{field.Value}")));
                form.Dispose();
            }
        }

        return await base.SendAsync(request, cancellationToken);
    }

    /// <summary>
    /// Metadata that lists no method means Basic. If both are listed the form wins, since existing clients are registered for it.
    /// </summary>
    private async Task<string> MethodAsync(CancellationToken cancellation)
    {
        if (chosenMethod is not null)
            return chosenMethod;

        var metadata = await options.ConfigurationManager!.GetConfigurationAsync(cancellation);
        return metadata.TokenEndpointAuthMethodsSupported.Contains(Post) ? Post : Basic;
    }

    /// <summary>RFC 6749, section 2.3.1, has both parts form-encoded before they are joined.</summary>
    private AuthenticationHeaderValue BasicHeader()
    {
        var pair = $"{Uri.EscapeDataString(options.ClientId!)}:{Uri.EscapeDataString(options.ClientSecret!)}";
        return new("Basic", Convert.ToBase64String(Encoding.ASCII.GetBytes(pair)));
    }
}
