using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Reports.Overviews;

namespace Monitoring.Web.Controls.Pickers;

/// <summary>Enterprises, by code or by name. A code may be typed without its leading zeros, which spreadsheets drop.</summary>
public sealed class EnterpriseOffer(EnterpriseDirectory directory) : Offer
{
    public override IEnumerable<PickerOption> Suggest(string typed) => directory.Search(typed)
        .Take(MaxSuggestions)
        .OrderBy(entry => entry.Code, StringComparer.Ordinal)
        .Select(entry => new PickerOption(entry.Code, entry.Code, entry.Name));

    public override string Read(string typed)
    {
        if (directory.Find(typed) is not null)
            return typed;

        var code = Unpadded(typed);
        var name = SearchText.Fold(typed);
        var candidates = directory.Search(code).ToList();
        var meant = candidates.FindAll(entry => Unpadded(entry.Code) == code);
        if (meant.Count == 0)
            meant = candidates.FindAll(entry => entry.Name is not null && SearchText.Fold(entry.Name) == name);
        return meant is [var only] ? only.Code : typed;
    }

    public override PickerOption Describe(string value)
    {
        var entry = directory.Find(value);
        return new PickerOption(value, value, entry?.Name, Exists: entry is not null);
    }

    private static string Unpadded(string code) => code.All(char.IsAsciiDigit) ? code.TrimStart('0') : SearchText.Fold(code);
}
