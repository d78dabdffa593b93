using System.Text.Encodings.Web;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Monitoring.Analysis;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Configuration;

namespace Monitoring.Platform.Core.Api;

internal static class ApiSetup
{
    public const string Root = "/api/v1";

    public static void AddApi(this IServiceCollection services)
    {
        services.ConfigureHttpJsonOptions(json =>
        {
            // A misspelt or doubled field must be refused, or a figure would be dropped in silence.
            PublicJson.Configure(json.SerializerOptions).UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;

            // People copy keys and secrets out of answers, so "+" must not come as "\u002B". No page embeds this JSON.
            json.SerializerOptions.Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping;
            json.SerializerOptions.AllowDuplicateProperties = false;
            json.SerializerOptions.TypeInfoResolver = new DefaultJsonTypeInfoResolver
            {
                Modifiers = { JsonFaults.RefuseSummedWords, NotPublishedAttribute.RemoveFrom },
            };
        });
        services.Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
        services.AddProblemDetails(problems => problems.CustomizeProblemDetails = ProblemAnswers.FillIn);
        services.AddExceptionHandler<ProblemAnswers>();
        services.AddSettings<RateLimitOptions>();
        services.AddRateLimiter(_ => { });
        services.AddApiReference();
    }

    public static RouteGroupBuilder MapApi(this WebApplication app)
    {
        app.UseExceptionHandler();
        app.UseStatusCodePages();
        app.UseRouting();
        app.Use(Parameters.RestoreSlashes);
        app.UseAuthentication();
        app.UseRateLimits();
        app.UseAuthorization();
        app.Use(BodyLimits.EnforceAsync);
        app.MapApiReference();
        return app.MapGroup(Root).AddEndpointFilter(UnknownParameters.RefuseAsync).AddEndpointFilter(RequestScopes.RunAsync);
    }
}
