using System.CommandLine;
using System.Globalization;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Monitoring.Benchmarks;
using Monitoring.Benchmarks.Harness;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;

var program = new Option<string>("--program")
{
    Description = "The monitoring program to measure. By default, the one built with this.",
    DefaultValueFactory = _ => Path.Combine(AppContext.BaseDirectory, "monitoring"),
    Recursive = true,
};

var country = new CountryCommand();
SetBenchmark(country, country.RunAsync);

var enterprises = Count("--enterprises", "How many to generate.", 400_000);
var quarters = Count("--quarters", "How many each enterprise has.", 20);
var scale = new Command("scale", "A very large generated tenant, against a tenth of it.") { enterprises, quarters };
SetBenchmark(scale, (path, parsed) => new ScaleBenchmark(path, parsed.GetValue(enterprises), parsed.GetValue(quarters)).RunAsync());

var enterprisesEach = Count("--enterprises", "How many each tenant has, with 8 quarters each.", 10_000);
var nodes = new Command("nodes", "How two nodes share the scoring of several databases.") { enterprisesEach };
SetBenchmark(nodes, (path, parsed) => NodesBenchmark.RunAsync(path, parsed.GetValue(enterprisesEach)));

var members = Count("--members", "How many, with 20 quarters each.", 500);
var group = new Command("group", "A large group's statement after a member's filing.") { members };
SetBenchmark(group, (path, parsed) => GroupBenchmark.RunAsync(path, parsed.GetValue(members)));

var xbrl = new Command("xbrl", "Reading inline XBRL reports of 40 MB.");
SetBenchmark(xbrl, (path, _) => XbrlBenchmark.RunAsync(path));

var engine = new Command("engine", "The scoring engine, with BenchmarkDotNet.");
engine.SetAction(_ =>
    BenchmarkRunner.Run<EngineBenchmarks>(DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance))));

var root = new RootCommand("Measures Monitoring, over loopback.") { program, country, scale, nodes, group, xbrl, engine };
return await root.Parse(args).InvokeAsync();

static Option<int> Count(string name, string description, int usual) =>
    new(name) { Description = description, DefaultValueFactory = _ => usual };

void SetBenchmark(Command command, Func<string, ParseResult, Task> run) => command.SetAction(async parsed =>
{
    await Report.TryAsync(command.Name, () => run(parsed.GetRequiredValue(program), parsed));
    return Report.HasFailed ? 1 : 0;
});
