using Monitoring.Platform.Reports.Overviews;

namespace Monitoring.Web.Controls.Pickers;

/// <param name="Value">What a command is given.</param>
/// <param name="Text">What the field shows for it.</param>
/// <param name="Detail">What is shown beside it, such as an enterprise's name.</param>
/// <param name="Exists">Whether the tenant already has it, as far as the caller may see.</param>
public sealed record PickerOption(string Value, string Text, string? Detail = null, bool Exists = true);

/// <summary>The things of one kind that a picker offers, and the rule by which it reads what was typed.</summary>
public abstract class Offer
{
    protected const int MaxSuggestions = 100;

    public static Offer Of(PickerKind kind, EnterpriseDirectory directory) => kind switch
    {
        PickerKind.Sector => new SectorOffer(directory.Sectors, directory.CohortBy),
        PickerKind.Group => new LabelOffer(directory.Groups),
        PickerKind.Tag => new LabelOffer(directory.Tags),
        _ => new EnterpriseOffer(directory),
    };

    /// <summary>The options that hold the text. An empty text gives the first of all.</summary>
    public abstract IEnumerable<PickerOption> Suggest(string typed);

    /// <summary>The value that the text stands for. Text that stands for nothing, or for several things, is given back.</summary>
    public abstract string Read(string typed);

    public abstract PickerOption Describe(string value);

    /// <summary>Reads a list with commas or semicolons between its entries, unless the whole text names one thing.</summary>
    public IEnumerable<string> ReadMany(string typed)
    {
        var whole = Read(typed);
        if (Describe(whole).Exists)
            return [whole];
        return typed.Split([',', ';'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Select(Read);
    }
}
