using Marten;
using Monitoring.Analysis;
using Monitoring.Analysis.Groups;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Alerting.Covenants;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Filings;
using Monitoring.Platform.Filings.Groups;
using Monitoring.Platform.Filings.Rounds;
using Monitoring.Platform.Reports.Groups;
using Monitoring.Platform.Scoring.Snapshots;

namespace Monitoring.Host.Demo;

/// <summary>
/// Gives the demo's holding a quarter in progress, through the same commands as the pages use. The group Food has rates, minorities,
/// trade between members and a covenant near its bound. The group Agriculture waits for the approval of one statement.
/// </summary>
internal sealed class DemoQuarter(IServiceProvider services, Caller admin, Quarter last)
{
    private const string Group = "Food";
    private const string Parent = "GEN-H05";
    private const string Sister = "GEN-H07";

    private readonly IDocumentStore store = services.GetRequiredService<IDocumentStore>();
    private readonly IScoringProgress progress = services.GetRequiredService<IScoringProgress>();
    private readonly GroupQueries groups = services.GetRequiredService<GroupQueries>();

    /// <summary>It leaves alone a tenant that has had it before, so a second run keeps what the visitor has done.</summary>
    /// <param name="statements">Those that are in force must have been imported.</param>
    public async Task AddAsync(DemoStatements statements, CancellationToken cancellation)
    {
        var report = await groups.ReportAsync(Group, asOf: null, admin, cancellation);
        if (report.Failed || report.Value.OwnershipOf(DemoStatements.Foreign).Version > 0)
            return;

        await SetOwnerAsync(DemoStatements.Foreign, stake: 0.7m, cancellation);
        await SetOwnerAsync(Sister, stake: 1, cancellation);
        await DemoImport.RatesAsync(services, admin, last, cancellation);
        await EliminateTradeAsync(cancellation);
        await AddCovenantsAsync(cancellation);
        await FileForApprovalAsync(statements.KeptBack, cancellation);
    }

    /// <summary>A tenth of the smaller of the two members' amounts, so that it is within both.</summary>
    private static EliminationBody PartOf(EliminationKind kind, decimal? ofSeller, decimal? ofBuyer) =>
        new(kind, Parent, DemoStatements.Foreign, Math.Floor(Math.Min(ofSeller!.Value, ofBuyer!.Value) / 10_000) * 1000);

    private async Task SetOwnerAsync(string member, decimal stake, CancellationToken cancellation)
    {
        var ownership = new MemberOwnership([new(Owner: Parent, Stake: stake)]);
        DemoCommand.Succeeded(await SetOwnership.HandleAsync(Group, member, ownership, admin, store, progress, cancellation));
    }

    private async Task EliminateTradeAsync(CancellationToken cancellation)
    {
        var accounts = DemoCommand.Succeeded(await groups.ReportAsync(Group, asOf: null, admin, cancellation)).Accounts;
        var seller = accounts.Members.Single(member => member.Code == Parent);
        var buyer = accounts.Members.Single(member => member.Code == DemoStatements.Foreign);
        var commands = services.GetRequiredService<EliminationCommands>();
        foreach (var period in buyer.Periods)
        {
            EliminationBody[] entries =
            [
                PartOf(EliminationKind.Sales, seller[period]![Item.Revenue], buyer[period]![Item.CostOfSales]),
                PartOf(EliminationKind.Trade, seller[period]![Item.TradeReceivables], buyer[period]![Item.TradePayables]),
            ];
            DemoCommand.Succeeded(await commands.SetAsync(Group, period, new(entries), admin, cancellation, wait: period == last));
        }
    }

    /// <summary>The figures depend on the quarter in which the demo is first run, so the near bound is set from them.</summary>
    private async Task AddCovenantsAsync(CancellationToken cancellation)
    {
        var assessment = DemoCommand.Succeeded(await groups.AssessAsync(Group, last, admin, cancellation));
        var currentRatio = (decimal)assessment.Ratios[Ratio.CurrentRatio.Id].Value!.Value;
        var facility = new CovenantBody(Group: Group, Lender: "Demo Bank", From: (last - 7).ToString());
        CovenantBody[] covenants =
        [
            facility with { Name = "Revolving credit", Measure = Ratio.CurrentRatio.Id, Min = Math.Round(currentRatio * 0.92m, 2) },
            facility with { Name = "Term loan", Measure = Ratio.NetDebtToEbitda.Id, Max = 3.5m },
        ];

        var scores = services.GetRequiredService<ScoreReader>();
        var reader = services.GetRequiredService<CovenantReader>();
        foreach (var covenant in covenants)
            DemoCommand.Succeeded(await CovenantCommands.CreateAsync(covenant, admin, store, scores, reader, cancellation));
    }

    private async Task FileForApprovalAsync(string csv, CancellationToken cancellation)
    {
        var round = services.GetRequiredService<RoundCommands>();
        DemoCommand.Succeeded(await round.ChangeSettingsAsync(new(Approval: true), admin, cancellation));

        var author = new Author("demo-accountant", "The demo's accountant");
        var accountant = new Caller(admin.Tenant, author, Role.Submitter, [DemoStatements.Late]);
        await DemoImport.RunAsync(services, accountant, "generated-last-quarter.csv", csv, peer: false, cancellation);
    }
}
