using System.CommandLine;
using Monitoring.Host.Demo;
using Monitoring.Host.Serve;

var root = new RootCommand("Watches the financial health of enterprises.")
{
    DemoCommand.Create(),
    ServeCommand.Create(),
    new GenerateCommand(TimeProvider.System),
};

// Stopping waits for requests under way, and then for the database.
return await root.Parse(args).InvokeAsync(new() { ProcessTerminationTimeout = TimeSpan.FromSeconds(55) });
