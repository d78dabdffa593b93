using System.Globalization;
using Marten;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Alerting.Scans;
using Monitoring.Platform.Core.Access;

namespace Monitoring.Host.Demo;

/// <summary>Puts some work into a demo tenant's cases, through the same commands as the pages use.</summary>
internal sealed class DemoCases(IServiceProvider services, Caller caller)
{
    private readonly IDocumentStore store = services.GetRequiredService<IDocumentStore>();
    private readonly CaseReader reader = services.GetRequiredService<CaseReader>();
    private readonly TimeProvider clock = services.GetRequiredService<TimeProvider>();

    /// <summary>It leaves alone a tenant in which any case has an owner, so a second run keeps what the visitor has done.</summary>
    /// <param name="owner">The e-mail address of the person who is given the cases.</param>
    public async Task AddAsync(string owner, CancellationToken cancellation)
    {
        await ScanNow.HandleAsync(caller, services.GetRequiredService<Scanner>(), cancellation, wait: true);

        var changes = Changes(owner);
        var board = await CaseQueries.BoardAsync(new(Kind: "enterprise"), skip: 0, changes.Length, caller, reader, cancellation);
        if (board.Choices.Owners.Count > 0)
            return;

        var writer = services.GetRequiredService<CaseWriter>();
        foreach (var (view, change) in board.Items.Zip(changes))
            DemoCommand.Succeeded(await CaseCommands.ChangeAsync(view.Id, change, caller, store, reader, writer, clock, cancellation));
    }

    /// <summary>One for each of the greatest cases, in their order.</summary>
    private CaseChange[] Changes(string owner) =>
    [
        new(owner, DaysFromNow(-3), Comment: "Asked the finance director for a thirteen-week cash forecast. No answer yet."),
        new(owner, DaysFromNow(7), Comment: "The bank will extend the credit line if the recovery plan is approved."),
        new(Comment: "Somebody should look at its receivables before the board meets."),
        new(owner, DaysFromNow(30), MutedUntil: DaysFromNow(30), Comment: "An audit is under way. Muted until its report."),
        new(owner, Status: CaseStatus.Closed, Outcome: CaseOutcome.RiskAccepted, Comment: "Its debts are guaranteed by its parent."),
    ];

    private string DaysFromNow(int days) =>
        DateOnly.FromDateTime(clock.GetUtcNow().UtcDateTime).AddDays(days).ToString("O", CultureInfo.InvariantCulture);
}
