using Monitoring.Platform.Core.Api;

namespace Monitoring.Web.Controls.Pickers;

/// <summary>Groups or tags. Another letter case, or a missing accent, still means the one that exists.</summary>
/// <param name="labels">The commonest first.</param>
public sealed class LabelOffer(IReadOnlyList<string> labels) : Offer
{
    public override IEnumerable<PickerOption> Suggest(string typed)
    {
        var wanted = SearchText.Fold(typed);
        return labels
            .Where(label => SearchText.Fold(label).Contains(wanted, StringComparison.Ordinal))
            .Take(MaxSuggestions)
            .Order(StringComparer.CurrentCulture)
            .Select(label => new PickerOption(label, label));
    }

    public override string Read(string typed)
    {
        if (labels.Contains(typed))
            return typed;
        var wanted = SearchText.Fold(typed);
        return labels.FirstOrDefault(label => SearchText.Fold(label) == wanted) ?? typed;
    }

    public override PickerOption Describe(string value) => new(value, value, Exists: labels.Contains(value));
}
