using Monitoring.Import.Collecting;
using Monitoring.Import.Printed;
using Monitoring.Import.Values;

namespace Monitoring.Import.Across;

/// <summary>
/// The sheets of one workbook that have items down the rows. Often only one names the enterprise, the unit and the year's end.
/// </summary>
internal sealed class AcrossBook
{
    private readonly List<AcrossSheet> sheets = [];

    public void Add(AcrossSheet sheet) => sheets.Add(sheet);

    /// <summary>Called once every sheet has been read.</summary>
    /// <param name="forms">The titles of the workbook's printed forms.</param>
    /// <param name="hasOtherStatements">Whether its tables or printed forms gave statements.</param>
    public void File(IReadOnlyList<Titles> forms, bool hasOtherStatements, Intake intake)
    {
        var ofForms = forms.Select(titles => new SheetContext
        {
            Enterprise = titles.Enterprises.FirstOrDefault(),
            Unit = titles.Units.Cast<decimal?>().FirstOrDefault(),
            Currency = titles.Currencies.FirstOrDefault(),
        }).ToList();
        var ofSheets = sheets.Where(sheet => sheet.HasItems).Select(sheet => sheet.Context).ToList();
        foreach (var sheet in sheets)
        {
            var others = sheet.IsForm ? [.. ofSheets, .. ofForms] : ofSheets;
            intake.Attempt(sheet.Name, mayBeAnything: true, () => File(sheet, others, hasOtherStatements, intake));
        }
    }

    private static void File(AcrossSheet sheet, List<SheetContext> all, bool hasOtherStatements, Intake intake)
    {
        // Another enterprise's sheet says nothing of this one's.
        var own = sheet.Context;
        var related = all.FindAll(other => other.Enterprise is null || own.Enterprise is null || other.Enterprise == own.Enterprise);
        var units = Stated(related, other => other.Unit);
        var currencies = Stated(related, other => other.Currency == Measure.Foreign ? null : other.Currency);
        var wider = new SheetContext
        {
            Enterprise = Only(Stated(related, other => other.Enterprise)),
            Period = Only(Stated(related, other => other.Period)),
            EndingQuarter = Only(Stated(related, other => other.EndingQuarter)),
            YearEnd = Only(Stated(related, other => other.YearEnd)),
            Unit = Only(units),
            Currency = Only(currencies),
        };

        UnreadableFileException? doubt = null;
        if (own.Unit is null && units.Count > 1 && intake.Options.Unit is null)
            doubt = FormBook.SeveralUnits([.. units.OfType<decimal>()], isOwn: false);
        else if (own.Currency is null && currencies.Count > 1 && intake.Options.Currency is null)
            doubt = FormBook.SeveralCurrencies([.. currencies.OfType<string>()], isOwn: false);

        try
        {
            sheet.File(wider, doubt);
        }
        catch (UnreadableFileException fault) when (hasOtherStatements && !sheet.IsForm)
        {
            // Beside a table or the statutory forms, such a sheet is someone's analysis of them, and is only worth a note.
            throw new UnreadableFileException(Formats.Unknown, fault.UserMessage);
        }
    }

    private static List<T> Stated<T>(List<SheetContext> contexts, Func<SheetContext, T> value) =>
        [.. contexts.Select(value).Where(stated => stated is not null).Distinct()];

    private static T? Only<T>(List<T> values) => values is [var only] ? only : default;
}
