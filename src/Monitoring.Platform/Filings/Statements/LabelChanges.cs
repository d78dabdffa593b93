using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Filings.Enterprises;

namespace Monitoring.Platform.Filings.Statements;

/// <summary>Finds the changes of labels that come with a change of statements, so that the sender is told of them.</summary>
internal static class LabelChanges
{
    /// <summary>An enterprise that gets its first statement, or loses its last, has no change to report.</summary>
    /// <param name="ledger">Its statements afterwards.</param>
    /// <param name="description">Its description afterwards.</param>
    public static IReadOnlyList<LabelChange> Between(EnterpriseState before, Ledger ledger, Description description)
    {
        if (before.Ledger.Latest is null || ledger.Latest is null)
            return [];

        var name = new LabelChange("name", before.Name, description.Name ?? ledger.Name);
        var sector = new LabelChange("sector", before.Sector, description.Sector ?? ledger.Sector);
        var group = new LabelChange("group", before.Description.Group, description.Group);
        var tags = new LabelChange("tags", TagsOf(before.Description), TagsOf(description));
        List<LabelChange> changes = [name, sector, group, tags];

        // A statement's own label matters apart from the enterprise's, because a later statement or a description may hide it.
        foreach (var was in before.Ledger.Statements)
        {
            if (ledger[was.Period] is not { } now)
                continue;
            if (now.Name != was.Name && !(IsChange(name) && now.Name == name.After))
                changes.Add(new("statement_name", was.Name, now.Name));
            if (now.Sector != was.Sector && !(IsChange(sector) && now.Sector == sector.After))
                changes.Add(new("statement_sector", was.Sector, now.Sector));
        }
        return [.. changes.Where(IsChange).Distinct()];
    }

    public static Finding NoticeOf(LabelChange change)
    {
        var label = NameOf(change.Field);
        var message = change switch
        {
            { Before: null } => UserMessage.Of("label-set", $"{label} changes from none to '{change.After}'."),
            { After: null } => UserMessage.Of("label-removed", $"{label} changes from '{change.Before}' to none."),
            _ => UserMessage.Of("label-changed", $"{label} changes from '{change.Before}' to '{change.After}'."),
        };
        return new(Severity.Notice, "relabelled", message, change.Field);
    }

    private static bool IsChange(LabelChange change) => change.Before != change.After;

    private static string? TagsOf(Description description) => description.Tags.Count == 0 ? null : string.Join(", ", description.Tags);

    private static UserMessage NameOf(string field) => field switch
    {
        "name" => UserMessage.Of("label-of-name", "The enterprise's name"),
        "sector" => UserMessage.Of("label-of-sector", "The enterprise's sector"),
        "group" => UserMessage.Of("label-of-group", "The enterprise's group"),
        "tags" => UserMessage.Of("label-of-tags", "The enterprise's list of tags"),
        "statement_name" => UserMessage.Of("label-of-statement-name", "The name on a statement"),
        _ => UserMessage.Of("label-of-statement-sector", "The sector on a statement"),
    };
}
