using System.Globalization;
using Monitoring.Analysis.Policies;
using Monitoring.Web.Controls.Pickers;

namespace Monitoring.Web.Tests.Controls;

public sealed class OfferTests
{
    private static readonly string[] Filed = ["49.41", "10.71", "IT & Telecom", "Education"];

    [Theory]
    [InlineData("en-GB", "49 Land transport", "49", true)]
    [InlineData("en-GB", "land transport", "49", true)]
    [InlineData("en-GB", "49.20 Freight by rail", "49.20", true)]
    [InlineData("en-GB", "it & telecom", "IT & Telecom", true)]
    [InlineData("en-GB", "education", "Education", true)]
    [InlineData("en-GB", "C Manufacturing", "C", true)]
    [InlineData("en-GB", "85 Education", "85", false)]
    [InlineData("en-GB", "24 hour shops", "24 hour shops", false)]
    [InlineData("uk-UA", "85 освіта", "85", false)]
    public void A_sector_is_read_as_it_is_shown(string culture, string typed, string value, bool exists)
    {
        CultureInfo.CurrentUICulture = CultureInfo.CurrentCulture = new(culture);
        var offer = new SectorOffer(Filed, CohortBy.Division);
        Assert.Equal(value, offer.Read(typed));
        Assert.Equal(exists, offer.Describe(value).Exists);
    }

    [Fact]
    public void The_tenants_own_sectors_are_offered_first_and_each_reads_back()
    {
        CultureInfo.CurrentUICulture = CultureInfo.CurrentCulture = new("en-GB");
        var offer = new SectorOffer(Filed, CohortBy.Division);
        var options = offer.Suggest("").ToList();
        Assert.Equal(["10", "10.71", "49", "49.41", "Education", "IT & Telecom", "01"], options.Take(7).Select(option => option.Value));
        Assert.All(options, option => Assert.Equal(option.Value, offer.Read(option.Text)));
    }

    [Fact]
    public void A_group_in_another_case_is_the_one_that_exists()
    {
        var offer = new LabelOffer(["Logistics", "LOGISTICS", "Cafés, bars"]);
        Assert.Equal("Logistics", offer.Read("logistics"));
        Assert.Equal("LOGISTICS", offer.Read("LOGISTICS"));
        Assert.Equal(["Cafés, bars"], offer.ReadMany("cafes, bars"));
        Assert.Equal(["Logistics", "Retail"], offer.ReadMany("logistics; Retail"));
        Assert.False(offer.Describe("Retail").Exists);
    }
}
