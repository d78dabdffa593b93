using Monitoring.Analysis.Policies;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Scoring.Indexes;

namespace Monitoring.Platform.Reports.Overviews;

/// <summary>An enterprise as a list of choices shows it.</summary>
public sealed record DirectoryEntry(string Code, string? Name);

/// <summary>
/// The enterprises that one caller may see, with their sectors, groups and tags, for a form to choose from. It answers from memory, so a
/// field knows what was typed before the form's next event is handled.
/// </summary>
public sealed class EnterpriseDirectory
{
    private readonly IReadOnlyList<IndexedEnterprise> visible;
    private readonly ScoreIndex index;
    private readonly Caller caller;

    private EnterpriseDirectory(ScoreIndex index, Caller caller)
    {
        this.index = index;
        this.caller = caller;
        visible = index.VisibleTo(caller);
    }

    /// <summary>Whether the caller sees only some of the tenant's enterprises.</summary>
    public bool IsPartial => caller.Enterprises is not null;

    public CohortBy CohortBy => index.Engine.Policy.CohortBy;

    /// <summary>As they were filed.</summary>
    public IReadOnlyList<string> Sectors => field ??= CommonestFirst(Listed.Select(indexed => indexed.View.Sector));

    public IReadOnlyList<string> Groups => field ??= CommonestFirst(Listed.Select(indexed => indexed.View.Group));

    public IReadOnlyList<string> Tags => field ??= CommonestFirst(Listed.SelectMany(indexed => indexed.View.Tags));

    /// <summary>Leaves out those that have neither a statement nor a name, as after undoing their import.</summary>
    private IEnumerable<IndexedEnterprise> Listed => visible.Where(indexed => indexed.HasStatements || indexed.View.Name is not null);

    /// <summary>A submitter's codes that nothing has been filed for yet are its enterprises too.</summary>
    private IEnumerable<string> Unfiled => (caller.Enterprises ?? []).Except(Listed.Select(indexed => indexed.Code));

    public static async Task<EnterpriseDirectory> OpenAsync(
        Requires<Can.Read> access, ScoreIndexCache indexes, CancellationToken cancellation)
    {
        var caller = access.Check();
        return new EnterpriseDirectory(await indexes.IndexAsync(caller.Tenant, cancellation), caller);
    }

    /// <summary>The enterprise with exactly this code, or null.</summary>
    public DirectoryEntry? Find(string code)
    {
        if (!caller.MaySee(code))
            return null;
        if (index.Find(code) is { } indexed)
            return new DirectoryEntry(code, indexed.View.Name);
        return IsPartial ? new DirectoryEntry(code, Name: null) : null;
    }

    /// <summary>Those whose code or name holds the text, in no order.</summary>
    public IEnumerable<DirectoryEntry> Search(string text)
    {
        var wanted = SearchText.Fold(text);
        var filed = Listed
            .Where(indexed => indexed.Matches(wanted))
            .Select(indexed => new DirectoryEntry(indexed.Code, indexed.View.Name));
        if (!IsPartial)
            return filed;

        var unfiled = Unfiled.Where(code => SearchText.Fold(code).Contains(wanted, StringComparison.Ordinal));
        return filed.Concat(unfiled.Select(code => new DirectoryEntry(code, Name: null)));
    }

    private static string[] CommonestFirst(IEnumerable<string?> labels) =>
    [
        .. labels.OfType<string>()
            .CountBy(label => label)
            .OrderByDescending(counted => counted.Value)
            .ThenBy(counted => counted.Key, StringComparer.Ordinal)
            .Select(counted => counted.Key),
    ];
}
