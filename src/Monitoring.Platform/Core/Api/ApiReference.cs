using System.Reflection;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using Monitoring.Analysis;
using Monitoring.Platform.Core.Access;
using Scalar.AspNetCore;

namespace Monitoring.Platform.Core.Api;

/// <summary>The OpenAPI document, and the page that shows it.</summary>
internal static class ApiReference
{
    private const string Scheme = "key";

    public static void AddApiReference(this IServiceCollection services) => services.AddOpenApi(openApi =>
    {
        openApi.CreateSchemaReferenceId = SchemaNameOf;
        openApi.AddDocumentTransformer((document, _, _) =>
        {
            document.Info =
                new() { Title = "Monitoring", Version = "1", Description = "The financial health of enterprises, from their statements." };
            document.Servers = [];
            document.AddComponent(
                Scheme, (IOpenApiSecurityScheme)new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });
            document.Security = [new() { [new OpenApiSecuritySchemeReference(Scheme, document)] = [] }];
            return Task.CompletedTask;
        });
        openApi.AddSchemaTransformer((schema, context, _) =>
        {
            if ((Nullable.GetUnderlyingType(context.JsonTypeInfo.Type) ?? context.JsonTypeInfo.Type) == typeof(Quarter))
            {
                schema.Type = JsonSchemaType.String;
                schema.Pattern = "^[0-9]{4}Q[1-4]$";
            }
            return Task.CompletedTask;
        });
        openApi.AddOperationTransformer(DescribeAccessAndErrorsAsync);
    });

    public static void MapApiReference(this WebApplication app)
    {
        app.MapOpenApi().AllowAnonymous();

        // The page must load nothing from, and send nothing to, another host.
        app.MapScalarApiReference("/api", page => page.WithTitle("Monitoring API").DisableDefaultFonts().DisableTelemetry().DisableAgent())
            .AllowAnonymous();
    }

    private static string? SchemaNameOf(JsonTypeInfo shape)
    {
        var type = Nullable.GetUnderlyingType(shape.Type) ?? shape.Type;
        return type.GetCustomAttribute<SchemaNameAttribute>()?.Name ?? OpenApiOptions.CreateDefaultSchemaReferenceId(shape);
    }

    private static async Task DescribeAccessAndErrorsAsync(
        OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancellation)
    {
        var policy = context.Description.ActionDescriptor.EndpointMetadata.OfType<IAuthorizeData>().LastOrDefault()?.Policy;
        if (Enum.TryParse<Permission>(policy, out var permission))
        {
            var roles = permission.Roles().Select(role => role.Word());
            operation.Description = $"{operation.Description}\n\nRoles: {string.Join(", ", roles)}.".TrimStart();
        }

        context.Document!.AddComponent(
            "Problem", (IOpenApiSchema)await context.GetOrCreateSchemaAsync(typeof(ProblemDetails), null, cancellation));
        (operation.Responses ??= [])["default"] = new OpenApiResponse
        {
            Description = "Why the request was not carried out.",
            Content = new Dictionary<string, OpenApiMediaType>
            {
                ["application/problem+json"] = new() { Schema = new OpenApiSchemaReference("Problem", context.Document) },
            },
        };
    }
}
