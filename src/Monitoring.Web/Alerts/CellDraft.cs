using Monitoring.Analysis.Reviews;
using Monitoring.Analysis.Rules;

namespace Monitoring.Web.Alerts;

/// <summary>The fields of a rule's form that only a condition on a cell of the review has.</summary>
public sealed class CellDraft
{
    public const string OnShare = "share";
    public const string OnRise = "by";

    public string? Measure { get; set; } = OnShare;

    public string? Sector { get; set; }

    public string? Section { get; set; }

    public string? Size { get; set; }

    public string? Region { get; set; }

    public string? Group { get; set; }

    /// <summary>The id of the dimension that the cell is split by. Null for one alert about the whole cell.</summary>
    public string? Each { get; set; }

    public static CellDraft Of(Condition condition) => new()
    {
        Measure = condition is { Kind: ConditionKind.CellShare, By: not null } ? OnRise : OnShare,
        Sector = condition.Cell?.Sector,
        Section = condition.Cell?.Section,
        Size = condition.Cell?.Size,
        Region = condition.Cell?.Region,
        Group = condition.Cell?.Group,
        Each = condition.Each?.Id(),
    };

    public Condition ToCondition(string? method, double? bound)
    {
        var cell = new ReviewCell { Sector = Sector, Section = Section, Size = Size, Region = Region, Group = Group }.Tidied();
        return new Condition(ConditionKind.CellShare)
        {
            Method = method,
            Share = Measure == OnRise ? null : bound,
            By = Measure == OnRise ? bound : null,
            Cell = cell == ReviewCell.Total ? null : cell,
            Each = Dimensions.Find(Each),
        };
    }
}
