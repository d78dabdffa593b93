using Monitoring.Analysis.Messages;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Core.Heavy;

/// <summary>Runs a few requests at once. Tenants take turns, and each tenant's requests start in the order in which they came.</summary>
/// <param name="places">How many may run. If there are several, no tenant gets the last.</param>
internal sealed class HeavyLane(int places, int maxWaiting)
{
    private readonly Lock gate = new();
    private readonly List<HeavyWork> running = [];
    private readonly int placesOfOneTenant = Math.Max(1, places - 1);
    private readonly int waitingOfOneTenant = maxWaiting / 4;
    private List<HeavyWork> waiting = [];

    /// <exception cref="FailureException">Too many wait already.</exception>
    public void Add(HeavyWork work, bool mayBeRefused)
    {
        lock (gate)
        {
            if (mayBeRefused && RefusalOf(work.Tenant) is { } refusal)
                throw new FailureException(refusal);
            waiting.Add(work);
            StartWhatFits();
        }
    }

    public void Remove(HeavyWork work)
    {
        lock (gate)
        {
            waiting.Remove(work);

            // The tenant has had its turn, so the rest of its requests go behind the other tenants'.
            if (running.Remove(work))
                waiting = [.. waiting.OrderBy(other => other.Tenant == work.Tenant)];
            StartWhatFits();
        }
    }

    /// <summary>Those that run, with no place, and then those that wait, with their places from 1.</summary>
    public List<(HeavyWork Work, int? Place)> List()
    {
        lock (gate)
            return [.. running.Select(work => (work, (int?)null)), .. InTurn().Select((work, index) => (work, (int?)index + 1))];
    }

    private Failure? RefusalOf(string tenant)
    {
        if (waiting.Count(work => work.Tenant == tenant) >= waitingOfOneTenant)
        {
            var message = UserMessage.Of(
                "heavy-tenant-queue-full",
                $"Your tenant already has {waitingOfOneTenant} heavy requests waiting. Try again when some have ended, or cancel some.");
            return new Failure(StatusCodes.Status429TooManyRequests, message);
        }

        if (waiting.Count >= maxWaiting && !HasPlaceFor(tenant))
        {
            var message = UserMessage.Of("heavy-queue-full", "The server has too many heavy requests waiting. Try again shortly.");
            return new Failure(StatusCodes.Status503ServiceUnavailable, message);
        }

        return null;
    }

    private void StartWhatFits()
    {
        while (running.Count < places && InTurn().FirstOrDefault(work => HasPlaceFor(work.Tenant)) is { } next)
        {
            waiting.Remove(next);
            running.Add(next);
            next.Start();
        }
    }

    private bool HasPlaceFor(string tenant) =>
        running.Count < places && running.Count(work => work.Tenant == tenant) < placesOfOneTenant;

    /// <summary>Every tenant's first request comes before any tenant's second. Those that run count among them.</summary>
    private List<HeavyWork> InTurn()
    {
        var counts = running.CountBy(work => work.Tenant).ToDictionary();
        var rounds = new Dictionary<HeavyWork, int>();
        foreach (var work in waiting)
        {
            rounds[work] = counts.GetValueOrDefault(work.Tenant);
            counts[work.Tenant] = rounds[work] + 1;
        }

        return [.. waiting.OrderBy(work => rounds[work])];
    }
}
