using System.CommandLine;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Monitoring.Benchmarks;

var program = new Option<string>("--program")
{
    Description = "The monitoring program to measure. By default, the one built with this.",
    DefaultValueFactory = _ => Path.Combine(AppContext.BaseDirectory, "monitoring"),
    Recursive = true,
};
var file = new Option<FileInfo?>("--file") { Description = "Statements to import. By default, 15,000 enterprises are generated." };
var enterprises = new Option<int>("--enterprises") { Description = "How many, with 8 quarters each.", DefaultValueFactory = _ => 100_000 };

var engine = new Command("engine", "The scoring engine, with BenchmarkDotNet.");
engine.SetAction(_ =>
    BenchmarkRunner.Run<EngineBenchmarks>(DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance))));

var scan = new Command("scan", "The alert scan after a large import, and with nothing new.") { file };
scan.SetAction(parsed => ScanBenchmark.RunAsync(parsed.GetRequiredValue(program), parsed.GetValue(file)));

var scale = new Command("scale", "Imports, reads, single statements and a rebuild at national scale.") { enterprises };
scale.SetAction(parsed => ScaleBenchmark.RunAsync(parsed.GetRequiredValue(program), parsed.GetValue(enterprises)));

var xbrl = new Command("xbrl", "Reading inline XBRL reports of 40 MB.");
xbrl.SetAction(parsed => XbrlBenchmark.RunAsync(parsed.GetRequiredValue(program)));

var members = new Option<int>("--members") { Description = "How many, with 20 quarters each.", DefaultValueFactory = _ => 500 };
var group = new Command("group", "A large group's statement after a member's filing.") { members };
group.SetAction(parsed => GroupBenchmark.RunAsync(parsed.GetRequiredValue(program), parsed.GetValue(members)));

var files = new Argument<FileInfo[]>("FILE") { Description = "Statements to import. By default, 300,000 enterprises are generated." };
var rates = new Option<FileInfo?>("--rates") { Description = "Exchange rates, which sizes need." };
var country = new Command("country", "A scenario and the sector review on a whole country.") { files, rates };
country.SetAction(parsed =>
    CountryBenchmark.RunAsync(parsed.GetRequiredValue(program), parsed.GetValue(files) ?? [], parsed.GetValue(rates)));

var root = new RootCommand("Measures Monitoring on generated data, over loopback.") { program, engine, scan, scale, country, xbrl, group };
return await root.Parse(args).InvokeAsync();
