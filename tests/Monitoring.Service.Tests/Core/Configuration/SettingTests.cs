using System.CommandLine;
using System.Text.RegularExpressions;
using Monitoring.Host;
using Monitoring.Host.Remote;
using Monitoring.Host.Serve;
using Monitoring.Service.Tests.Support;
using Npgsql;

namespace Monitoring.Service.Tests.Core.Configuration;

/// <summary>In a process of its own: a platform that fails to start would leave Hangfire's process-wide logger disposed.</summary>
public sealed partial class SettingTests(TestPostgres postgres)
{
    [Theory]
    [InlineData("Monitoring__Scans__Scheduled=yes", "Monitoring__Scans__Scheduled")]
    [InlineData("Monitoring__Oidc__Authority=http://sso.invalid Monitoring__Oidc__ClientId=monitoring", "Monitoring__Oidc__Authority")]
    [InlineData("Monitoring__Oidc__Authority=https://sso.invalid", "Monitoring__Oidc__ClientId")]
    [InlineData("Monitoring__Smtp__Host=mail.invalid Monitoring__Smtp__Port=70000", "Monitoring__Smtp__Port")]
    [InlineData("Monitoring__Smtp__Host=mail.invalid Monitoring__Smtp__Port= Monitoring__PublicUrl=here", "Monitoring__Smtp__From")]
    [InlineData("Logging__LogLevel__Default=Loud", "Logging__LogLevel__Default")]
    [InlineData("OTEL_EXPORTER_OTLP_ENDPOINT=not-a-url", "OTEL_EXPORTER_OTLP_ENDPOINT")]
    public async Task A_wrong_setting_stops_the_start_and_is_named(string given, string named)
    {
        var settings = given.Split(' ').Select(pair => pair.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]);
        var (code, log) = await ServiceProcess.FailToStartAsync(await postgres.CreateDatabaseAsync(), settings);
        Assert.Equal(2, code);
        Assert.Contains($"{named} must be", log);
    }

    [Fact]
    public async Task A_database_that_cannot_be_used_is_named_with_the_cause_and_so_is_a_misspelt_setting()
    {
        var main = await postgres.CreateDatabaseAsync();
        var (code, log) = await ServiceProcess.FailToStartAsync(main, new Dictionary<string, string>
        {
            ["Monitoring__Databases__east__ConnectionString"] = new NpgsqlConnectionStringBuilder(main) { Database = "absent" }.ToString(),
            ["Monitoring__RateLimit__PerSecnd"] = "5",
        });

        Assert.Equal(1, code);
        Assert.Matches("^Monitoring__RateLimit__PerSecnd is no setting.*\nThe database 'east' cannot be used: .*absent.*\n?$", log);
    }

    [Fact]
    public void No_setting_in_the_manual_is_taken_for_a_misspelt_one()
    {
        string[] named = [.. Directory.GetFiles(Checkout.PathOf("docs"), "*.md")
            .SelectMany(page => SettingName().Matches(File.ReadAllText(page))).Select(match => match.Value)];
        Assert.Contains("Monitoring__Smtp__Host", named);
        Assert.DoesNotContain(named, SettingCheck.IsUnknown);
    }

    [Theory]
    [InlineData("backup", "--out", "")]
    [InlineData("restore", "")]
    public async Task An_empty_path_is_wrong_usage(params string[] arguments)
    {
        using var error = new StringWriter();
        var root = new RootCommand { new BackupCommand(), new RestoreCommand() };
        Assert.Equal(2, await root.Parse(arguments).Run(new() { Error = error }));
        Assert.Contains("is empty", error.ToString());
    }

    [GeneratedRegex(@"Monitoring(?:__[A-Za-z]+)+\b")]
    private static partial Regex SettingName();
}
