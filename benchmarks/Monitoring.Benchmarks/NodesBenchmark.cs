using Monitoring.Benchmarks.Harness;

namespace Monitoring.Benchmarks;

/// <summary>Two nodes with four databases on one PostgreSQL, and the same import into a tenant of each database.</summary>
internal static class NodesBenchmark
{
    /// <summary>The first is the main database. Each has one tenant, with the database's name.</summary>
    private static readonly string[] Databases = ["north", "east", "south", "west"];

    /// <summary>The first node starts alone and takes all the work. It has this long to hand some of it to the second.</summary>
    private static readonly TimeSpan HandoverTime = TimeSpan.FromSeconds(30);

    public static async Task RunAsync(string program, int enterprises)
    {
        using var statements = new GeneratedFile(enterprises, quarters: 8, sectors: 20);
        var uploads = statements.SplitIntoUploads();

        // This server only lends its embedded PostgreSQL. It is no node of the installation that is measured.
        await using var postgres = await Server.StartAsync(program);
        var settings = await CreateDatabasesAsync(postgres);
        await using var first = await Server.StartAsync(program, settings);
        await using var second = await Server.StartAsync(program, settings);
        Server[] nodes = [first, second];

        var tenants = new List<Client>();
        foreach (var (index, database) in Databases.Index())
            tenants.Add(await nodes[index % nodes.Length].NewTenantAsync(database));
        await Task.Delay(HandoverTime);

        var before = Array.ConvertAll(nodes, node => node.ProcessorSeconds);
        long[] accepted = [];
        var seconds = await Timings.SecondsAsync(async () =>
            accepted = await Task.WhenAll(tenants.Select(tenant => tenant.ImportAsync(uploads))));
        Report.Row($"imports into {Databases.Length} databases, until scored", $"{accepted.Sum():N0} statements in {seconds:N1} s");
        foreach (var (index, node) in nodes.Index())
            Report.Seconds($"node {index + 1}, processor time", node.ProcessorSeconds - before[index]);

        await Report.TryAsync("shares of the scoring", () => PrintSharesAsync(postgres, nodes));
    }

    /// <returns>The settings of a node that uses them.</returns>
    private static async Task<Dictionary<string, string>> CreateDatabasesAsync(Server postgres)
    {
        // With the usual 30 connections each, the eight pools could exceed the 200 that the embedded PostgreSQL allows.
        string ConnectionStringOf(string database) => $"{postgres.ConnectionStringOf(database)};Maximum Pool Size=20";

        foreach (var database in Databases)
            await postgres.QueryAsync($"create database {database}");

        var settings = new Dictionary<string, string> { ["ConnectionStrings__Monitoring"] = ConnectionStringOf(Databases[0]) };
        foreach (var database in Databases.Skip(1))
        {
            settings[$"Monitoring__Databases__{database}__ConnectionString"] = ConnectionStringOf(database);
            settings[$"Monitoring__Databases__{database}__Tenants"] = database;
        }

        return settings;
    }

    /// <summary>The tenants are equally large, so a node's share is that of the tenants which it was the last to score.</summary>
    private static async Task PrintSharesAsync(Server postgres, Server[] nodes)
    {
        var scorers = new Dictionary<string, string>();
        foreach (var database in Databases)
        {
            var query = $"select scored_by from monitoring.scored_tenants where tenant = '{database}'";
            scorers[database] = $"{await postgres.QueryAsync(query, database)}";
        }

        foreach (var (index, node) in nodes.Index())
        {
            // A scorer is written as host/pid.
            var scored = Array.FindAll(Databases, database => scorers[database].EndsWith($"/{node.ProcessId}", StringComparison.Ordinal));
            var percent = 100.0 * scored.Length / Databases.Length;
            var figure = $"{percent:N0}% ({string.Join(", ", scored.DefaultIfEmpty("no tenant"))})";
            Report.Row($"node {index + 1}, share of the scoring", figure, Target.AtLeast(percent, 25, "percent"));
        }
    }
}
