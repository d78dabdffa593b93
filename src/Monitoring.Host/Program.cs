using System.CommandLine;
using Monitoring.Host;
using Monitoring.Host.Accuracy;
using Monitoring.Host.Assess;
using Monitoring.Host.Demo;
using Monitoring.Host.Importing;
using Monitoring.Host.Remote;
using Monitoring.Host.Reviews;
using Monitoring.Host.Scenarios;
using Monitoring.Host.Serve;

var root = new RootCommand("Watches the financial health of enterprises.")
{
    DemoCommand.Create(),
    ServeCommand.Create(),
    new AssessCommand(TimeProvider.System, Console.OpenStandardOutput),
    new StressCommand(TimeProvider.System, Console.OpenStandardOutput),
    new ReviewCommand(TimeProvider.System, Console.OpenStandardOutput),
    new BacktestCommand(TimeProvider.System),
    new FitCommand(TimeProvider.System),
    new ImportCommand(),
    new BackupCommand(),
    new RestoreCommand(),
    new RebuildCommand(),
    new GenerateCommand(TimeProvider.System),
};

var parsed = root.Parse(args);

// Stopping waits for requests under way, and then for the database.
return await parsed.Run(new() { ProcessTerminationTimeout = TimeSpan.FromSeconds(55) });
