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
            Report("--unit", "in thousands", "unit");
        if (currency && options.Currency is not (null or Lines.Currency))
            Report("--currency", "in UAH", "currency");
        if (flows && options.Flows == FlowSpan.Quarter)
            Report("--flows", "year-to-date", "months");

        void Report(string option, string fact, string column) => intake.Notice(
            file, "option-not-used", $"{option} was not used: statutory line codes are {fact}. A column '{column}' can say otherwise.");
    }

    /// <summary>Says so once an import, which may hold thousands of forms.</summary>
    public static void ReportIgnoredByForm(
        string file, Intake intake, decimal unit = Lines.Unit, string currency = Lines.Currency, bool isQuarter = false)
    {
        var options = intake.Options;
        if ((options.Unit ?? unit) != unit || (options.Currency ?? currency) != currency
            || (options.Flows == FlowSpan.Quarter && !isQuarter))
            intake.NoticeOnce(
                file, "option-not-used", "--unit, --currency and --flows do not apply to statutory forms, which state their own.");
    }
}
