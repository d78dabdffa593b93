using Microsoft.Extensions.DependencyInjection;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Heavy;

namespace Monitoring.Service.Tests.Support;

/// <summary>Takes all the places that one tenant may have among the quick requests, so that its next ones wait.</summary>
public sealed class HeldPlaces(List<HeavyWork> held) : IDisposable
{
    private const int PlacesOfOneTenant = 3;

    public static async Task<HeldPlaces> OfAsync(ApiClient admin)
    {
        var queue = ((TestService)admin.Service).Services.GetRequiredService<HeavyQueue>();

        // The tenant does not see these in its list, because they are of another incarnation.
        var caller = new Caller(admin.Tenant, new("test", "Test"), Role.Admin) { Incarnation = Guid.NewGuid() };
        var held = new List<HeavyWork>();
        for (var i = 0; i < PlacesOfOneTenant; i++)
            held.Add(await queue.JoinAsync(HeavyKind.Review, Effort.Narrow, caller, TestContext.Current.CancellationToken));
        return new HeldPlaces(held);
    }

    public void Dispose() => held.ForEach(work => work.Dispose());
}
