using Monitoring.Analysis;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Alerting.Rules;

namespace Monitoring.Service.Tests.Alerting.Cases;

public sealed class CaseTrackingTests
{
    private static readonly DateTimeOffset Now = new(2025, 1, 15, 12, 0, 0, TimeSpan.Zero);
    private static readonly CaseSubject Mill = new(SubjectKind.Enterprise, "MILL");
    private static readonly CaseAlert First = new(Guid.NewGuid(), "first", "First", AlertSeverity.Warning);
    private static readonly CaseAlert Second = new(Guid.NewGuid(), "second", "Second", AlertSeverity.Info);
    private static readonly AlertReading Worse = new(new Quarter(2025, 1), 0.1, ValueState.Known, Grade: null);

    [Fact]
    public void Each_subject_gets_one_case_and_a_repeat_changes_nothing()
    {
        CaseSubject[] subjects = [Mill, new(SubjectKind.Cohort, "MILL"), new(SubjectKind.Group, "MILL")];
        var alerts = subjects.SelectMany(_ => new[] { First, Second }, (subject, alert) => (subject, alert))
            .ToLookup(pair => pair.subject, pair => pair.alert);

        var cases = CaseTracking.Updates([], alerts, [], Now).Select(update => update.After).ToList();

        Assert.Equal(subjects, cases.Select(opened => opened.Subject));
        Assert.All(cases, opened => Assert.Equal([First, Second], opened.Alerts));
        Assert.Empty(CaseTracking.Updates(cases, alerts, [], Now));
    }

    [Fact]
    public void A_case_closes_by_itself_only_when_its_last_alert_is_resolved()
    {
        var partly = Track(Opened(First, Second), Second);
        var wholly = Track(partly);

        Assert.True(partly.IsOpen);
        Assert.Equal(CaseOutcome.AlertsResolved, wholly.Closure?.Outcome);
        Assert.True(Track(wholly, First).IsOpen);
    }

    [Fact]
    public void A_case_that_a_person_closed_comes_back_only_on_something_new()
    {
        var closed = ClosedByPerson(Opened(First));

        Assert.False(Track(closed, First).IsOpen);
        Assert.False(Track(closed, First with { RuleName = "Renamed", Severity = AlertSeverity.Critical }).IsOpen);
        Assert.Equal(CaseOutcome.RiskAccepted, Track(closed).Closure?.Outcome);
        Assert.True(Track(closed, First, Second).IsOpen);
        Assert.True(Track(closed, First with { WorsenedTo = Worse }).IsOpen);
    }

    [Fact]
    public void A_worsening_that_the_case_already_knew_or_that_is_forgotten_is_nothing_new()
    {
        var worsened = First with { WorsenedTo = Worse };
        var closed = ClosedByPerson(Opened(worsened));

        Assert.False(Track(closed, worsened).IsOpen);
        Assert.False(Track(closed, First).IsOpen);
        Assert.True(Track(closed, First with { WorsenedTo = Worse with { Value = 0.01 } }).IsOpen);
    }

    [Fact]
    public void A_case_that_a_person_reopened_stays_open_without_alerts()
    {
        var reopened = Track(Opened(First)).After(new CaseReopened { By = new("person:1", "Olena"), At = Now });

        Assert.True(Track(reopened).IsOpen);
    }

    private static Case Opened(params CaseAlert[] alerts) =>
        Case.From(Guid.NewGuid(), new(Mill, alerts) { By = AlertEvent.Scan, At = Now });

    private static Case ClosedByPerson(Case open) =>
        open.After(new CaseClosed(CaseOutcome.RiskAccepted) { By = new("person:1", "Olena"), At = Now });

    private static Case Track(Case before, params CaseAlert[] open) =>
        CaseTracking.Updates([before], open.ToLookup(_ => Mill), [], Now).SingleOrDefault()?.After ?? before;
}
