using Monitoring.Analysis.Reviews;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Alerting.Cases;

public enum SubjectKind
{
    Enterprise,
    Group,
    Cohort,

    /// <summary>A cell of the review.</summary>
    Cell,
}

/// <summary>What a case is about.</summary>
/// <param name="Id">The enterprise's code, the group's label, or the id of the cohort or the cell.</param>
public sealed record CaseSubject(SubjectKind Kind, string Id)
{
    /// <summary>The subject as one text. It is stored, and a unique index on it allows one case for a subject.</summary>
    internal string Key => $"{Kind.Word()}/{Id}";

    /// <param name="key">A <see cref="Key"/>.</param>
    internal static CaseSubject FromKey(string key)
    {
        var parts = key.Split('/', 2);
        return new(Enum.Parse<SubjectKind>(parts[0], ignoreCase: true), parts[1]);
    }

    /// <summary>The subject of an alert.</summary>
    /// <param name="enterprise">Null if the alert is about the cohort or a group.</param>
    /// <param name="group">Null unless the alert is about a group.</param>
    /// <param name="cell">Null unless the alert is about a cell of the review.</param>
    public static CaseSubject Of(string? enterprise, string cohort, string? group, ReviewCell? cell = null)
    {
        if (cell is not null)
            return new(SubjectKind.Cell, CellIds.Of(cell));
        if (group is not null)
            return new(SubjectKind.Group, group);
        return enterprise is null ? new(SubjectKind.Cohort, cohort) : new(SubjectKind.Enterprise, enterprise);
    }
}
