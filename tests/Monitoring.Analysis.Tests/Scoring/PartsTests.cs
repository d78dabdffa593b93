using System.Text.Json;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Tests.Support;

namespace Monitoring.Analysis.Tests.Scoring;

public sealed class PartsTests
{
    [Fact]
    public void The_parts_of_one_method_are_those_of_the_whole_explanation()
    {
        var engine = new Engine(EveryMethod.Policy, Books.Currency);
        var cohort = Panels.Of(24, ["10"]);
        var rows = engine.ScoreAll(cohort).Where(row => row.Enterprise == cohort[0].Code).ToList();
        var timeline = engine.TimelineOf(cohort[0]);

        Assert.NotEmpty(rows);
        foreach (var row in rows)
        {
            var assessment = engine.Explain(cohort[0], row.Period, row.Cohort.Norms);
            foreach (var (place, method) in engine.Methods.Index())
            {
                var parts = engine.PartsOf(timeline[row.Period], place, row.Cohort.Norms);
                Assert.Equal(JsonSerializer.Serialize(assessment.Methods[method.Id].Parts), JsonSerializer.Serialize(parts));
            }
        }
    }
}
