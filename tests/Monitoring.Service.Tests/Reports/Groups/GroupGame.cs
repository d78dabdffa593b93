using Monitoring.Service.Tests.Filings.Groups;
using Monitoring.Service.Tests.Operations.Backups;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Reports.Groups;

/// <summary>Seeded changes to a group, with all that its routes answered after each.</summary>
internal sealed class GroupGame(ApiClient admin, Random random)
{
    private const int Rounds = 3;

    private static readonly string[] Codes = ["P", "Q", "R", "S"];
    private static readonly string[] Periods = ["2023Q4", "2024Q4"];
    private static readonly string[] Views = ["/groups?", $"{Holding.Path}?period=2024Q4&", $"{Holding.Path}/assessments?"];

    private readonly List<(DateTimeOffset At, string Answers)> steps = [];

    private string Period => Periods[random.Next(Periods.Length)];

    private string Subsidiary => Codes[random.Next(1, Codes.Length)];

    public async Task PlayAsync()
    {
        await Task.WhenAll(Codes.SelectMany(code => Periods.Select(period => FileAsync(code, period))));
        await NoteAsync();

        await SetRatesAsync();
        Func<Task>[] moves = [SetRatesAsync, () => FileAsync(Subsidiary, Period), OwnAsync, EliminateAsync, RelabelAsync];
        for (var round = 0; round < Rounds; round++)
        {
            random.Shuffle(moves);
            foreach (var move in moves)
            {
                await move();
                await NoteAsync();
            }
        }

        Assert.True(steps.DistinctBy(step => step.Answers).Count() > steps.Count * 2 / 3);
        Assert.True(steps.Count(step => step.Answers.Contains("\"figures\"", StringComparison.Ordinal)) > steps.Count / 2);
    }

    /// <summary>The present, each past step, and a restored copy all answer as the group did at the time.</summary>
    public async Task CheckAsync()
    {
        var copy = await BackupTests.RestoreAsync(admin.Service, await BackupTests.BackUpAsync(admin));
        foreach (var tenant in new[] { admin, copy })
        {
            Assert.Equal(steps[^1].Answers, await AnswersAsync(tenant, ""));
            foreach (var (at, answers) in steps)
                Assert.Equal(answers, await AnswersAsync(tenant, $"as_of={at.UtcDateTime:O}"));
        }
    }

    private static async Task<string> AnswersAsync(ApiClient tenant, string query) =>
        string.Join('\n', await Task.WhenAll(Views.Select(view => tenant.TextAsync(view + query))));

    private async Task NoteAsync() => steps.Add((DateTimeOffset.UtcNow, await AnswersAsync(admin, "")));

    private Task FileAsync(string code, string period)
    {
        var items = Fixtures.Sound.With(("net_profit", random.Next(-3000, 3000)), ("receivables", random.Next(500, 1500)));
        return admin.FileAsync(code, period, items, code == "S" ? "EUR" : "UAH");
    }

    private async Task SetRatesAsync()
    {
        var days = Enumerable.Range(0, 8).Select(back => (new Analysis.Quarter(2024, 4) - back).LastDay);
        var rows = days.Select(day => $"{day:O},EUR,{random.Next(30, 50)}.{random.Next(10, 99)}");
        await admin.PostAsync("/rates?wait=true", string.Join('\n', rows.Prepend("date,currency,rate")));
    }

    // These two may be refused, as for a member that has left. The group must then stay as it was.
    private async Task OwnAsync() => await admin.SendAsync(
        "PATCH", $"/enterprises/{Subsidiary}?wait=true", new { owner = "P", stake = random.Next(45, 100) / 100m, owned_from = Period });

    private async Task EliminateAsync()
    {
        var entries = new[] { Holding.Entry("trade", "P", Subsidiary, random.Next(1, 500)) };
        await admin.SendAsync("PUT", $"{Holding.Path}/eliminations/{Period}?wait=true", new { entries });
    }

    private async Task RelabelAsync() => await admin.PatchAsync(
        $"/enterprises/{Subsidiary}?wait=true", new { group = random.Next(2) == 0 ? "Other" : Holding.Name, closed = random.Next(2) == 0 });
}
