using Monitoring.Analysis.Messages;
using Monitoring.Import.Collecting;

namespace Monitoring.Import.Forms;

/// <summary>Statutory forms fix their own unit, currency and span, so an option meant for another file cannot change them.</summary>
internal static class StatutoryDefaults
{
    /// <summary>Says so, where an option asked for something else and the table has no column for it.</summary>
    public static void ReportIgnored(string file, Intake intake, bool unit, bool currency, bool flows)
    {
        var options = intake.Options;
        if (unit && options.Unit is not (null or Lines.Unit))
            Report(UserMessage.Of(
                "unit-option-not-used",
                "--unit was not used: statutory line codes are in thousands. A column 'unit' can say otherwise."));
        if (currency && options.Currency is not (null or Lines.Currency))
            Report(UserMessage.Of(
                "currency-option-not-used",
                "--currency was not used: statutory line codes are in UAH. A column 'currency' can say otherwise."));
        if (flows && options.Flows is FlowSpan.Quarter or FlowSpan.Year)
            Report(UserMessage.Of(
                "flows-option-not-used",
                "--flows was not used: statutory line codes are year-to-date. A column 'months' can say otherwise."));

        void Report(UserMessage message) => intake.Notice(file, "option-not-used", message);
    }

    /// <summary>Says so once an import, which may hold thousands of forms.</summary>
    public static void ReportIgnoredByForm(
        string file, Intake intake, decimal unit = Lines.Unit, string currency = Lines.Currency, bool isQuarter = false)
    {
        var options = intake.Options;
        if ((options.Unit ?? unit) != unit || (options.Currency ?? currency) != currency
            || (options.Flows == FlowSpan.Quarter && !isQuarter))
            intake.NoticeOnce(
                file, "option-not-used",
                UserMessage.Of(
                    "options-not-for-forms",
                    "--unit, --currency and --flows do not apply to statutory forms, which state their own."));
    }
}
