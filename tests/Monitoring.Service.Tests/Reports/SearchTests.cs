using Monitoring.Platform.Core.Api;
using Monitoring.Service.Tests.Support;

namespace Monitoring.Service.Tests.Reports;

public sealed class SearchTests(SharedService shared)
{
    [Theory]
    [InlineData(" Société GÉNÉRALE ", "societe generale")]
    [InlineData("Łódź Straße İzmir", "lodz strasse izmir")]
    [InlineData("КИЇВСЬКИЙ М’ЯСОКОМБІНА\u0301Т", "київський м'ясокомбінат")]
    [InlineData("Киі\u0308вськии\u0306", "київський")]
    [InlineData("\u0301é\uFFFE", "e\uFFFD")]
    public void Accents_and_capitals_go_and_Ukrainian_letters_stay(string text, string folded) =>
        Assert.Equal(folded, SearchText.Fold(text));

    [Fact]
    public async Task The_list_and_the_portfolio_find_the_same_enterprises()
    {
        var admin = await shared.NewTenantAsync();
        foreach (var (code, name) in new[] { ("A", "Café Nord"), ("B", "Чайка"), ("C", "Чаика") })
        {
            await admin.SubmitAsync(code, "2024Q4", Fixtures.Sound);
            await admin.PatchAsync($"/enterprises/{code}?wait=true", new { name });
        }

        foreach (var (search, code) in new[] { ("CAFE", "A"), ("nörd", "A"), ("ЧАЙ", "B"), ("чаи", "C") })
        {
            Assert.Equal(code, Assert.Single(await admin.ListAsync($"/enterprises?search={search}")).Text("code"));
            Assert.Equal(code, Assert.Single(await admin.ListAsync($"/portfolio?search={search}")).Text("enterprise.code"));
        }
    }
}
