using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;
using Monitoring.Analysis;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Filings.Enterprises;
using Monitoring.Platform.Filings.Proposals;
using Monitoring.Platform.Filings.Statements;
using Monitoring.Platform.Reports.Enterprises;
using Monitoring.Web.Controls;
using Monitoring.Web.Text;

namespace Monitoring.Web.Imports;

/// <summary>The form that files, corrects or withdraws one statement. What it shows is a <see cref="StatementDraft"/>.</summary>
public partial class StatementPage
{
    private StatementDraft draft = null!;
    private EnterpriseView? enterprise;
    private EnterpriseRound round = null!;

    /// <summary>The enterprise's statements in force. The draft of a submitter has its proposals in their place.</summary>
    private IReadOnlyList<StatementView> statementsInForce = [];

    /// <summary>What the tab had left unsaved, if the address asks for another statement.</summary>
    private StatementDraft? otherDraft;

    /// <summary>The unit in which the statement in force was first shown, once another has been chosen.</summary>
    private decimal? unitBefore;

    private static IEnumerable<(string, string)> Spans =>
        Enumerable.Range(1, 4).Select(quarters => ($"{3 * quarters}", T("{0} months", 3 * quarters)));

    protected override Permission? OfferedWith => Permission.File;

    [Inject] private FilingActivity Activity { get; set; } = null!;

    [Inject] private IJSRuntime Browser { get; set; } = null!;

    [SupplyParameterFromQuery] private string? Enterprise { get; set; }

    [SupplyParameterFromQuery] private string? Period { get; set; }

    private Quarter LastEnded => Quarter.Containing(DateOnly.FromDateTime(Clock.GetUtcNow().Date)) - 1;

    private IEnumerable<(string, string)> Periods =>
        Show.Periods(Enumerable.Range(0, 120).Select(back => LastEnded - back), draft.Period);

    private bool IsClosed => draft.Period > LastEnded || round.LockedPeriods.Contains(draft.Period);

    private StatementView? StatementInForce => statementsInForce.FirstOrDefault(statement => statement.Period == draft.Period);

    private string DraftKey => $"statement/{PageContext.Caller?.Tenant}/{PageContext.Caller?.Author.Id}";

    private FiledStatement? ShownStatement => draft.InForce is { } filed ? new(draft.Code, filed.Period, filed.RecordedAt) : null;

    private FormAnswer<Receipt> Sending => field ??= new(() => new { draft.Code, draft.Period.Index, draft.Typed });

    protected override async Task<Failure?> LoadAsync(Caller caller)
    {
        draft ??= await OpenDraftAsync();
        var code = draft.Code;
        IReadOnlyList<StatementView> filed = [];
        enterprise = null;
        if (code is not null && Labels.CheckCode(code) is null)
        {
            var statements = await StatementQueries.ListAsync(code, AllRows, caller, Store, Scores, Cancellation);
            filed = statements.Value?.Items ?? [];
            enterprise = await EnterpriseAsync(code, caller);
        }

        round = await ProposalQueries.OfEnterpriseAsync(code, caller, Store, Cancellation);
        statementsInForce = filed;

        // A submitter goes on from what it has sent, as the platform does when the form comes back.
        var proposed = caller.Role.Has(Permission.Analyse) ? [] : round.Proposals.Select(open => open.Statement).OfType<StatementView>();

        // If another code was typed meanwhile, another load follows this one.
        if (code == draft.Code)
            draft.Load([.. proposed.UnionBy(filed, statement => statement.Period)], PageContext.TenantAccess?.Tenant.Currency);
        return null;
    }

    private static string NameOf(Outcome outcome) => outcome switch
    {
        Outcome.Restated => T("Restated"),
        Outcome.Unchanged => T("Unchanged"),
        Outcome.Withdrawn => T("Withdrawn"),
        Outcome.Pending => T("Sent for approval"),
        _ => T("Submitted"),
    };

    /// <summary>A reviewer may decide while the form is still open.</summary>
    private bool IsStillTrue(Receipt receipt) =>
        receipt.Outcome != Outcome.Pending
        || round.Proposals.Any(open => open.Period == draft.Period && open.Status == ProposalStatus.Pending);

    /// <summary>It only gives hints, so the form also works without it while scores cannot be read.</summary>
    private async Task<EnterpriseView?> EnterpriseAsync(string code, Caller caller)
    {
        try
        {
            return (await EnterpriseQueries.GetAsync(code, caller, Scores, Cancellation)).Value;
        }
        catch (Exception error) when (Failure.From(error) is not null)
        {
            return null;
        }
    }

    private async Task<StatementDraft> OpenDraftAsync()
    {
        var fields = await Browser.InvokeAsync<Dictionary<string, string?>>("monitoring.keptDraft", DraftKey);
        var kept = KeptDraft.Read(fields, LastEnded);
        var asked = new StatementDraft(Enterprise, QuarterOf(Period) ?? LastEnded) { Unit = kept.Unit };
        if (!kept.IsUnsaved)
            return asked;
        if (asked.Code is null || (asked.Code == kept.Code && asked.Period == kept.Period))
            return kept;

        otherDraft = kept;
        return asked;
    }

    private void NoteInput()
    {
        Sending.Clear();
        otherDraft = null;
    }

    private Task ChooseEnterpriseAsync(string? code)
    {
        draft.ChooseEnterprise(code);
        NoteOtherStatement();
        return ReloadAsync();
    }

    private void ChoosePeriod(string? period)
    {
        draft.Period = QuarterOf(period) ?? draft.Period;
        NoteOtherStatement();
    }

    // The address is only written. Reading it back could undo a later choice, because it returns from the browser with a delay.
    private void NoteOtherStatement()
    {
        Refusal = null;
        unitBefore = null;
        Navigation.NavigateTo(PageContext.Here(("enterprise", draft.Code), ("period", draft.Period)), replace: true);
    }

    private void ChooseUnit(string? unit)
    {
        unitBefore ??= draft.InForce is null ? null : draft.Unit;
        draft.Unit = KeptDraft.UnitOf(unit);
    }

    private void KeepDigits(decimal unit)
    {
        draft.KeepDigitsOf(unit);
        unitBefore = null;
    }

    private async Task DiscardAsync()
    {
        if (!await ConfirmAsync(T("What you typed here and did not submit is lost."), T("Discard")))
            return;
        draft.Forget(draft.Typed);
        Refusal = null;
    }

    /// <param name="shown">The statement in force as the browser showed it at the press. On a slow link, the form may be ahead.</param>
    private async Task SubmitAsync(FiledStatement? shown)
    {
        if (Busy || (Doubt() is { } question && !await ConfirmAsync(question, T("Submit"))))
            return;

        var sent = draft.Typed.ToDictionary();
        var code = draft.Code ?? "";
        var period = draft.Period;
        var body = shown == ShownStatement
            ? draft.ToBody()
            : Messages.Refusal(T("The form has just changed to another statement. Check it first."));

        async Task<Answer<Receipt>> SendAsync(Caller caller)
        {
            if (body.Failed)
                return body.Failure;
            var correction = new Correction(shown?.RecordedAt);
            return await StatementCommands.CorrectAsync(
                code, period, body.Value, correction, caller, Store, Clock, Activity, Progress, Cancellation);
        }

        // The edits are forgotten even if the receipt is not shown, because the form was edited while it was on its way.
        if (await Sending.AskAsync(() => DoAsync(SendAsync), refill: _ => draft.Forget(sent)) is null)
            return;
        draft.Forget(sent);
        unitBefore = null;
    }

    /// <summary>What to ask before figures are stored that may not be what was meant. Null if nothing looks amiss.</summary>
    private string? Doubt()
    {
        if (draft.TypedForOther is { } other)
            return T("You began these edits for {0}. They will be stored for {1}.", other, draft.Code);
        if (draft is { LooksSlipped: true, Nearest: { } nearest })
        {
            return T(
                "Total assets would be {0}, against {1} as filed for {2}. Check the unit.",
                Show.Typed(draft.TotalAssets), Show.Typed(nearest.Items[Item.TotalAssets.Id]), Show.Period(nearest.Period));
        }

        return draft.SlippedItem is { } item
            ? T("{0}: this differs from what was filed by a factor of hundreds. Check the unit.", Names.Of(item.Id))
            : null;
    }

    private async Task WithdrawAsync()
    {
        var code = draft.Code!;
        var period = draft.Period;
        var question = round.NeedsApproval
            ? T("The statement of {0} for {1} stops counting once a reviewer has approved that.", code, Show.Period(period))
            : T("The statement of {0} for {1} stops counting. History keeps it.", code, Show.Period(period));
        if (!await ConfirmAsync(question, T("Withdraw")))
            return;

        await Sending.AskAsync(
            () => DoAsync(caller => StatementCommands.WithdrawAsync(code, period, caller, Store, Progress, Cancellation, wait: true)));
    }

    private async Task TakeBackAsync(ProposalView proposal)
    {
        var question = T(
            "What was sent for {0} for {1} no longer waits. History keeps it.", proposal.Enterprise, Show.Period(proposal.Period));
        if (!await ConfirmAsync(question, T("Take back")))
            return;

        Sending.Clear();
        await DoAsync(caller => ProposalCommands.TakeBackAsync(proposal.Enterprise, proposal.Period, caller, Store, Cancellation));
    }

    /// <summary>One version of one statement.</summary>
    private sealed record FiledStatement(string? Code, Quarter Period, DateTimeOffset RecordedAt);
}
