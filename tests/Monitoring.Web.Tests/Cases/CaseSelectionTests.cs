using Monitoring.Platform.Alerting.Cases;
using Monitoring.Web.Cases;

namespace Monitoring.Web.Tests.Cases;

public sealed class CaseSelectionTests
{
    private static readonly CaseChange Change = new(Comment: "Seen");

    private readonly CaseView[] page = [NewCase(), NewCase(), NewCase()];
    private readonly CaseSelection selection = new();

    public CaseSelectionTests() => selection.Show(page, matchingCount: 40);

    [Fact]
    public void A_case_that_leaves_the_view_is_left_alone_and_the_others_keep_the_version_that_was_ticked()
    {
        selection.TogglePage();
        selection.Show([page[0] with { Version = 5 }, NewCase()], matchingCount: 39);

        Assert.Equal([new ChosenCase(page[0].Id, 1)], selection.CommandFor(Change, new()).Cases!);
    }

    [Fact]
    public void Unticking_one_of_all_that_match_leaves_only_the_rest_of_the_page()
    {
        selection.SelectAllMatching();
        Assert.Equal(new ChangeCases(Change, Filter: new("open"), Expected: 40), selection.CommandFor(Change, new("open")));

        selection.Toggle(page[1]);

        var command = selection.CommandFor(Change, new("open"));
        Assert.Null(command.Filter);
        Assert.Equal([page[0].Id, page[2].Id], command.Cases!.Select(chosen => chosen!.Id));
    }

    private static CaseView NewCase() => new()
    {
        Id = Guid.NewGuid(),
        Kind = SubjectKind.Enterprise,
        Status = CaseStatus.Open,
        Alerts = [],
        OpenedAt = DateTimeOffset.UnixEpoch,
        Version = 1,
    };
}
