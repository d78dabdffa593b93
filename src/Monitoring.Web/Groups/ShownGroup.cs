using Monitoring.Analysis;
using Monitoring.Analysis.Groups;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Reports.Groups;

namespace Monitoring.Web.Groups;

/// <summary>All that the group's page knows of one quarter.</summary>
/// <param name="AsOf">Null for today.</param>
public sealed record ShownGroup(GroupReport Report, Quarter Period, AsOf? AsOf)
{
    public string Name => Report.Accounts.Name;

    public GroupView View { get; } = GroupView.Of(Report, Period);

    public GroupWorksheet Sheet { get; } = Report.Accounts.WorksheetAt(Period);

    /// <summary>Null if the group has no statement for the quarter.</summary>
    public Assessment? Assessment { get; } = Report.Consolidation.Assess(Period);

    /// <summary>Null if it has none for the quarter a year before.</summary>
    public Assessment? YearBefore { get; } = Report.Consolidation.Assess(Period.YearBefore);

    public GroupCaveats Caveats => field ??= GroupCaveats.Of(Report.Accounts, Sheet);

    /// <summary>A member's name, or its code if it has none or has left.</summary>
    public string NameOf(string code) => NamesByCode.GetValueOrDefault(code) ?? code;

    /// <summary>The options for choosing among members, by name.</summary>
    public IEnumerable<(string Value, string Name)> Options(IEnumerable<string> codes) => codes
        .Select(code => (Value: code, Name: NameOf(code) == code ? code : $"{NameOf(code)} ({code})"))
        .OrderBy(option => option.Name, StringComparer.CurrentCulture);

    private Dictionary<string, string?> NamesByCode { get; } =
        Report.Accounts.Members.ToDictionary(member => member.Code, member => member.Name);
}
