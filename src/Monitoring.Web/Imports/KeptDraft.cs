using System.Globalization;
using System.Text.Json;
using Monitoring.Analysis;

namespace Monitoring.Web.Imports;

/// <summary>A <see cref="StatementDraft"/> as the flat list of fields that <c>drafts.js</c> keeps in the browser.</summary>
internal static class KeptDraft
{
    public const string Unit = "unit";

    private const string Enterprise = "enterprise";
    private const string Period = "period";

    public static string Write(StatementDraft draft)
    {
        var fields = new Dictionary<string, string?>(draft.Typed)
        {
            [Enterprise] = draft.Code,
            [Period] = draft.Period.ToString(),
            [Unit] = draft.Unit.ToString(CultureInfo.InvariantCulture),
        };
        return JsonSerializer.Serialize(fields);
    }

    /// <summary>Whatever the browser gives that is not a field of the form is passed over.</summary>
    /// <param name="usualPeriod">For fields that name none.</param>
    public static StatementDraft Read(IReadOnlyDictionary<string, string?> fields, Quarter usualPeriod)
    {
        var period = Quarter.TryParse(fields.GetValueOrDefault(Period), out var kept) ? kept : usualPeriod;
        var draft = new StatementDraft(fields.GetValueOrDefault(Enterprise), period) { Unit = UnitOf(fields.GetValueOrDefault(Unit)) };
        foreach (var (name, text) in fields.Where(field => StatementDraft.IsField(field.Key)))
            draft.Restore(name, text);
        return draft;
    }

    public static decimal UnitOf(string? text) => text is "1000" or "1000000" ? decimal.Parse(text, CultureInfo.InvariantCulture) : 1;
}
