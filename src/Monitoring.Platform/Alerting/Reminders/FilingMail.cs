using System.Globalization;
using Monitoring.Platform.Alerting.Channels;
using Monitoring.Platform.Alerting.Channels.Email;
using Monitoring.Platform.Alerting.Deadlines;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Alerting.Reminders;

/// <summary>Words an e-mail about filings, in English or Ukrainian. All its notices are of one kind.</summary>
internal sealed class FilingMail(Tenant tenant, string language, DateOnly today, SiteLinks links)
{
    private const int MaxItems = 50;

    private readonly CultureInfo culture = CultureInfo.GetCultureInfo(language == "uk" ? "uk-UA" : "en-GB");

    public MailWriter Write(IReadOnlyList<FilingNotice> notices)
    {
        var kind = notices[0].Kind;

        // A scheduled reminder and one that was asked for may be about the same statement.
        var items = notices
            .DistinctBy(notice => (notice.Enterprise.Code, notice.Cell.Period))
            .OrderBy(notice => notice.Cell.Period)
            .ThenBy(notice => notice.Enterprise.Code, StringComparer.Ordinal)
            .ToList();

        var mail = new MailWriter(tenant, Summary(kind, items)) { Language = language };
        foreach (var notice in items.Take(MaxItems))
            mail.WriteItem(Title(notice), LinkTo(notice), Words(notice));
        if (items.Count - MaxItems is > 0 and var more)
            mail.WriteParagraph(Say($"… and {more} more.", $"… і ще {more}."));

        mail.WriteLink(Say("All filings", "Уся звітність"), $"{links.PublicUrl}/filings?tenant={tenant.Id}");
        mail.WriteParagraph(kind == NoticeKind.Pending
            ? Say("You get this because you may approve statements.", "Ви отримали цей лист, бо можете затверджувати звіти.")
            : Say("You get this because you file for these enterprises.", "Ви отримали цей лист, бо подаєте звіти цих підприємств."));
        return mail;
    }

    private string Summary(NoticeKind kind, List<FilingNotice> items)
    {
        var what = items is [var only] ? Title(only) : items.Count.ToString(culture);
        return kind switch
        {
            NoticeKind.Pending => Say($"Waiting for approval: {what}", $"Очікує затвердження: {what}"),
            NoticeKind.Returned => Say($"Returned for correction: {what}", $"Повернуто на виправлення: {what}"),
            _ when items.TrueForAll(notice => notice.Cell.Due < today) => Say($"Statements overdue: {what}", $"Прострочені звіти: {what}"),
            _ => Say($"Statements to file: {what}", $"Звіти, які треба подати: {what}"),
        };
    }

    private string Title(FilingNotice notice)
    {
        var enterprise = notice.Enterprise;
        var period = notice.Cell.Period;
        var name = enterprise.Name is null ? enterprise.Code : $"{enterprise.Name} ({enterprise.Code})";
        return Say($"{name}, Q{period.Number} {period.Year}", $"{name}, {period.Number} кв. {period.Year}");
    }

    private string Words(FilingNotice notice) => notice switch
    {
        { Kind: NoticeKind.Pending, Proposal: { IsWithdrawal: true, By.Name: var who } } =>
            Say($"{who} asks to withdraw the statement.", $"{who} просить відкликати звіт."),
        { Kind: NoticeKind.Pending, Proposal.By.Name: var who } => Say($"Sent by {who}.", $"Подано: {who}."),
        { Kind: NoticeKind.Returned, Proposal: { By.Name: var who, Comment: var comment } } =>
            Say($"{who} returned it: {comment}", $"Повернуто ({who}): {comment}"),
        { Cell.State: FilingState.Returned } =>
            Say("It was returned, and is still owed. ", "Звіт повернуто, і його треба подати знову. ") + Deadline(notice.Cell.Due),
        _ => Say("The statement has not been filed. ", "Звіт ще не подано. ") + Deadline(notice.Cell.Due),
    };

    private string Deadline(DateOnly? due)
    {
        if (due is not { } last)
            return "";

        var day = last.ToString("d MMMM yyyy", culture);
        return last < today
            ? Say($"It was due on {day}.", $"Строк подання минув {day}.")
            : Say($"It is due by {day}.", $"Строк подання: {day}.");
    }

    private string LinkTo(FilingNotice notice)
    {
        var page = notice.Kind == NoticeKind.Pending ? "filings/review" : "import/statement";
        var code = Uri.EscapeDataString(notice.Enterprise.Code);
        return $"{links.PublicUrl}/{page}?enterprise={code}&period={notice.Cell.Period}&tenant={tenant.Id}";
    }

    private string Say(string english, string ukrainian) => language == "uk" ? ukrainian : english;
}
