using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Operations;

/// <summary>In a process of its own: a platform that fails to start would leave Hangfire's process-wide logger disposed.</summary>
public sealed class SettingTests(TestPostgres postgres)
{
    [Theory]
    [InlineData("Scans__Scheduled=yes", "Scans__Scheduled")]
    [InlineData("Oidc__Authority=http://sso.invalid Oidc__ClientId=monitoring", "Oidc__Authority")]
    [InlineData("Oidc__Authority=https://sso.invalid", "Oidc__ClientId")]
    public async Task A_wrong_setting_stops_the_start_and_is_named(string given, string named)
    {
        var settings = given.Split(' ').Select(pair => pair.Split('=')).ToDictionary(pair => $"Monitoring__{pair[0]}", pair => pair[1]);
        var (code, log) = await ServiceProcess.FailToStartAsync(await postgres.CreateDatabaseAsync(), settings);
        Assert.Equal(2, code);
        Assert.Contains($"Monitoring__{named} must be", log);
    }
}
