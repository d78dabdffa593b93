namespace Monitoring.Platform.Alerting.Cases;

/// <summary>The events that are to be added to one case, with its state before and after them.</summary>
/// <param name="Before">Null if the case is new.</param>
internal sealed record CaseUpdate(Case? Before, Case After, IReadOnlyList<CaseEvent> Events)
{
    public static CaseUpdate Opening(Guid id, CaseOpened opened) => new(Before: null, Case.From(id, opened), [opened]);

    public static CaseUpdate Of(Case before, IReadOnlyList<CaseEvent> events) =>
        new(before, events.Aggregate(before, (state, change) => state.After(change)), events);
}
