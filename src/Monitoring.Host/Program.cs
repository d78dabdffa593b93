using System.CommandLine;

var root = new RootCommand("Watches the financial health of enterprises.");
return await root.Parse(args).InvokeAsync();
