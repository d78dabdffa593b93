using Monitoring.Platform.Alerting.Cases;

namespace Monitoring.Web.Cases;

/// <summary>The cases that an action will apply to: either those ticked on the page in view, or all that match the filter.</summary>
internal sealed class CaseSelection
{
    /// <summary>The version of each ticked case when it was ticked, so that an edit made since is not overwritten unseen.</summary>
    private readonly Dictionary<Guid, long> ticked = [];

    private IReadOnlyList<CaseView> page = [];
    private int matching;

    public bool IsAllMatching { get; private set; }

    public int Count => IsAllMatching ? matching : ticked.Count;

    public bool HasWholePage => page.Count > 0 && page.All(Contains);

    /// <summary>The selected cases that are in view.</summary>
    public IReadOnlyList<CaseView> Shown => [.. page.Where(Contains)];

    public bool Contains(CaseView view) => IsAllMatching || ticked.ContainsKey(view.Id);

    /// <summary>Takes the cases that are now in view. A ticked case that is no longer among them is no longer selected.</summary>
    public void Show(IReadOnlyList<CaseView> inView, int matchingCount)
    {
        page = inView;
        matching = matchingCount;
        foreach (var id in ticked.Keys.Except(inView.Select(view => view.Id)).ToList())
            ticked.Remove(id);
    }

    public void Toggle(CaseView view)
    {
        if (IsAllMatching)
            TickPage();
        if (!ticked.Remove(view.Id))
            ticked[view.Id] = view.Version;
    }

    public void TogglePage()
    {
        if (HasWholePage)
            Clear();
        else
            TickPage();
    }

    public void SelectAllMatching() => IsAllMatching = true;

    /// <summary>After a refusal has told of another's edit, a second try is a decision made in sight of it.</summary>
    public void NoteAsSeen()
    {
        foreach (var view in page.Where(view => ticked.ContainsKey(view.Id)))
            ticked[view.Id] = view.Version;
    }

    public void Clear()
    {
        ticked.Clear();
        IsAllMatching = false;
    }

    public ChangeCases CommandFor(CaseChange change, CaseFilter filter) => IsAllMatching
        ? new(change, Filter: filter, Expected: matching)
        : new(change, [.. ticked.Select(one => new ChosenCase(one.Key, one.Value))]);

    private void TickPage()
    {
        IsAllMatching = false;
        foreach (var view in page)
            ticked.TryAdd(view.Id, view.Version);
    }
}
