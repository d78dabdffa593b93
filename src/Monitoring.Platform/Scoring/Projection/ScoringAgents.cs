using System.Collections.Concurrent;
using JasperFx;
using Marten;
using Monitoring.Platform.Core.Configuration;
using Monitoring.Platform.Core.Storage;
using Wolverine.Runtime;
using Wolverine.Runtime.Agents;

namespace Monitoring.Platform.Scoring.Projection;

/// <summary>
/// Has Wolverine spread the databases evenly over the nodes, by giving each a <see cref="ScoringAgent"/>. This only says which node should
/// do the work. While a database has no agent, whichever node dispatches its events scores them too.
/// </summary>
internal sealed class ScoringAgents(IServiceProvider services, PlatformSettings settings) : IStaticAgentFamily
{
    private readonly ConcurrentDictionary<string, ScoringAgent> agents = [];

    public string Scheme => "scoring";

    // Wolverine asks for its families while the store is still being built.
    private IDocumentStore Store => services.GetRequiredService<IDocumentStore>();

    public ValueTask<IReadOnlyList<Uri>> AllKnownAgentsAsync() =>
        new(settings.SingleNode ? [] : [.. Store.DatabaseIds().Select(UriOf)]);

    public ValueTask<IReadOnlyList<Uri>> SupportedAgentsAsync() => AllKnownAgentsAsync();

    public ValueTask<IAgent> BuildAgentAsync(Uri uri, IWolverineRuntime wolverineRuntime)
    {
        var database = Store.DatabaseIds().Single(id => UriOf(id) == uri);
        var agent = ActivatorUtilities.CreateInstance<ScoringAgent>(services, uri, database);
        agents[database] = agent;
        return new(agent);
    }

    public ValueTask EvaluateAssignmentsAsync(AssignmentGrid assignments)
    {
        assignments.DistributeEvenly(Scheme);
        return ValueTask.CompletedTask;
    }

    /// <summary>Whether this node has the database's agent, or is the only one.</summary>
    public bool IsHere(string database) => settings.SingleNode || agents.GetValueOrDefault(database)?.Status == AgentStatus.Running;

    /// <summary>Whether another node has the agent of the session's database, and has lately shown that it is alive.</summary>
    public async Task<bool> IsElsewhereAsync(IQuerySession session, CancellationToken cancellation) =>
        !settings.SingleNode && await ScoringAgent.IsAnotherNodesAsync(session, cancellation);

    private Uri UriOf(string database) => new($"{Scheme}://databases/{Uri.EscapeDataString(database.ToLowerInvariant())}");
}
