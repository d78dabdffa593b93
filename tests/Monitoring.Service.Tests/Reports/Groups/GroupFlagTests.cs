using Monitoring.Service.Tests.Reports.Packs;
using Monitoring.Service.Tests.Support;
using static Monitoring.Service.Tests.Reports.Packs.PackClient;

namespace Monitoring.Service.Tests.Reports.Groups;

public sealed class GroupFlagTests(SharedService shared)
{
    private const string Assessment = "/groups/Grain/assessments/2024Q4";

    [Fact]
    public async Task A_consolidated_members_flag_shows_on_the_group_and_on_covenants_until_it_is_accepted()
    {
        var admin = await shared.NewTenantAsync();
        var doubtful = Whole.With(("cash", -5));
        await admin.JoinAsync("FARM", "Farm", ("2024Q4", Whole));
        await admin.JoinAsync("MILL", "Mill", ("2024Q4", doubtful));
        await admin.JoinAsync("SHOP", "Shop", ("2024Q4", doubtful));
        await admin.PatchAsync("/enterprises/SHOP?wait=true", new { owner = "FARM", stake = 0.3 });
        await admin.PostAsync("/covenants", new { group = "Grain", name = "Loan", measure = "current_ratio", min = 1 });
        await admin.PostAsync("/covenants", new { enterprise = "MILL", name = "Overdraft", measure = "current_ratio", min = 1 });

        var flag = Assert.Single((await admin.GetAsync(Assessment)).List("flags"));
        Assert.Equal("MILL", flag.Text("member"));
        Assert.Equal("negative-item", flag.Text("kind"));
        Assert.Equal("MILL", (await admin.GetAsync("/groups")).Text("items.0.latest.flagged_members.0"));
        Assert.All(await admin.ListAsync("/covenants"), covenant => Assert.Equal("negative-item", covenant.Text("latest.flags.0")));
        Assert.Contains(",negative-item", await admin.TextAsync("/compliance/2024Q4?format=csv"));
        var pack = await admin.PackAsync();
        Assert.Matches(@"flagged\s+figures\s+of\s+MILL\.", pack.All);
        Assert.Matches(@"flagged\s+figures\.", pack.All);

        await admin.PutAsync("/enterprises/MILL/flags/2024Q4/negative-item/acceptance?wait=true", new { comment = "An overdraft." });

        Assert.Empty((await admin.GetAsync(Assessment)).List("flags"));
        Assert.All(await admin.ListAsync("/covenants"), covenant => Assert.Empty(covenant.List("latest.flags")));
    }
}
