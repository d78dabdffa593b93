using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Monitoring.Service.Tests.Alerting;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Core.Access;

/// <summary>Walks the OpenAPI document, so that a new route cannot be left open.</summary>
public sealed partial class EveryRouteTests(SharedService shared)
{
    private static readonly string[] Roles = ["admin", "analyst", "viewer", "submitter", "operator"];

    [Fact]
    public async Task No_route_answers_without_a_valid_key()
    {
        var service = await shared.GetAsync();
        foreach (var (method, path, _) in await RoutesAsync(service))
        {
            foreach (var key in new[] { null, "wrong" })
            {
                // There are more routes than a client without a key may ask for in one burst.
                Reply reply = null!;
                await Eventually.TrueAsync(async () =>
                {
                    reply = await service.WithKey(key).SendAsync(method, path);
                    return reply.Status != HttpStatusCode.TooManyRequests;
                });
                Assert.Equal((method, path, HttpStatusCode.Unauthorized), (method, path, reply.Status));
                Assert.Equal("application/problem+json", reply.ContentType);
            }
        }
    }

    [Fact]
    public async Task Each_route_names_its_roles_and_refuses_the_others()
    {
        var admin = await shared.NewTenantAsync();
        var callers = new Dictionary<string, ApiClient> { ["operator"] = admin.Service.Operator };
        foreach (var role in Roles[..^1])
            callers[role] = await admin.AsAsync(role, role == "submitter" ? ["A"] : []);

        foreach (var (method, path, allowed) in await RoutesAsync(admin.Service))
        {
            Assert.True(allowed.Length > 0, $"{method} {path} names no role.");
            Assert.True(allowed is ["operator"] || !allowed.Contains("operator"), $"{method} {path} mixes the operator with a tenant.");
            foreach (var role in Roles.Except(allowed))
                Assert.Equal(
                    (method, path, role, HttpStatusCode.Forbidden), (method, path, role, await callers[role].StatusAsync(method, path)));
        }
    }

    [Fact]
    public async Task No_route_shows_or_changes_another_tenants_things()
    {
        var (owner, stranger) = (await shared.NewTenantAsync(), await shared.NewTenantAsync());
        var ids = new Dictionary<string, string>
        {
            ["imports"] = (await owner.ImportAsync(Fixtures.Csv(("HIDDEN", "2024Q4", Fixtures.Insolvent)))).Text("id"),
            ["keys"] = (await owner.PostAsync("/keys", new { name = "HIDDEN", role = "viewer" })).Text("id"),
            ["subscriptions"] = (await owner.PostAsync("/subscriptions", new { channel = "email", address = "HIDDEN@example.org" }))
                .Text("id"),
            ["rules"] = (await owner.PostAsync("/rules", new { id = "own", name = "HIDDEN", condition = new { kind = "overdue" } }))
                .Text("id"),
            ["mutes"] = (await owner.PostAsync("/mutes", new { reason = "HIDDEN", until = DateTimeOffset.UtcNow.AddDays(1) })).Text("id"),
            ["invitations"] = (await owner.PostAsync("/invitations", new { email = "hidden@example.org", role = "viewer" })).Text("id"),
            ["alerts"] = (await owner.ScanAsync())[0].Text("id"),
            ["cases"] = (await owner.ListAsync("/cases"))[0].Text("id"),
            ["covenants"] = (await owner.PostAsync("/covenants", new { enterprise = "HIDDEN", name = "HIDDEN", measure = "cash", min = 1 }))
                .Text("id"),
            ["enterprises"] = "HIDDEN",
            ["cohorts"] = "10",
        };

        foreach (var (method, template, _) in (await RoutesAsync(owner.Service)).Where(route => route.Roles.Contains("admin")))
        {
            var path = ids.TryGetValue(template.Split('/')[1], out var id)
                ? template.Replace($"{Guid.Empty}", id, StringComparison.Ordinal)
                : template;
            var reply = await stranger.SendAsync(method, path, method is "GET" or "DELETE" ? null : new { });

            // The stranger has just locked its own quarter, which would answer for the routes that follow.
            if (method == "PUT" && path.EndsWith("/lock", StringComparison.Ordinal))
                await stranger.PostAsync("/periods/2024Q4/unlock", new { reason = "The walk goes on." });
            Assert.True((int)reply.Status < 500, $"{method} {path}: {reply.Text}");
            if (path == template)
                Assert.False(reply.Text.Contains("hidden", StringComparison.OrdinalIgnoreCase), $"{method} {path}: {reply.Text}");
            else
                Assert.True(
                    reply.Status is HttpStatusCode.NotFound or HttpStatusCode.UnprocessableEntity, $"{method} {path}: {reply.Text}");
        }
    }

    private static async Task<List<(string Method, string Path, string[] Roles)>> RoutesAsync(Site service)
    {
        var document = JsonNode.Parse(await service.Http.GetStringAsync("/openapi/v1.json", TestContext.Current.CancellationToken))!;
        var routes =
            from path in document["paths"]!.AsObject()
            from operation in path.Value!.AsObject()
            select (
                operation.Key.ToUpperInvariant(),
                Placeholder().Replace(path.Key["/api/v1".Length..], name => name.Value == "{period}" ? "2024Q4" : Guid.Empty.ToString()),
                RoleList().Match((string?)operation.Value!["description"] ?? "")
                    .Groups[1].Value.Split(", ", StringSplitOptions.RemoveEmptyEntries));
        Assert.True(routes.Count() > 20);
        return [.. routes];
    }

    [GeneratedRegex(@"\{\w+\}")]
    private static partial Regex Placeholder();

    [GeneratedRegex(@"Roles: (.*)\.$")]
    private static partial Regex RoleList();
}
