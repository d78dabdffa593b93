using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Tenancy.People;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Alerting.Cases;

internal static class CaseClient
{
    /// <summary>Files insolvent statements, each larger than the one before, and scans.</summary>
    public static async Task OpenCasesAsync(this ApiClient client, params IEnumerable<string> codes)
    {
        await client.ImportAsync(Fixtures.Csv(codes.Select((code, index) => (code, "2024Q4", Fixtures.InsolventTimes(index + 1)))));
        await client.PostAsync("/scans?wait=true");
    }

    /// <returns>The address of the enterprise's case in the API.</returns>
    public static async Task<string> CaseOfAsync(this ApiClient client, string code) =>
        $"/cases/{Assert.Single(await client.ListAsync($"/cases?enterprise={code}")).Text("id")}";

    /// <summary>The codes of the enterprises whose cases match, in the order of the list.</summary>
    public static async Task<string[]> CasesAsync(this ApiClient client, string query = "") =>
        [.. (await client.ListAsync($"/cases?kind=enterprise&{query}")).Select(found => found.Text("enterprise"))];

    public static string[] Events(this JsonNode detail) => [.. detail.List("thread").Select(entry => entry.Text("event"))];

    /// <summary>A new person of the tenant.</summary>
    public static async Task<CaseOwner> JoinAsync(this ApiClient admin, string name, string role = "analyst")
    {
        var email = $"{Guid.NewGuid():N}@example.org";
        var invitation = await admin.PostAsync("/invitations", new { email, role });
        await using var scope = ((TestService)admin.Service).Services.CreateAsyncScope();
        var acceptance = scope.ServiceProvider.GetRequiredService<InvitationAcceptance>();
        var session = await acceptance.WithPasswordAsync(
            invitation.Text("secret"), name, "correct horse battery", TestContext.Current.CancellationToken);
        return new($"person:{session.Value!.Person}", name, email);
    }
}
