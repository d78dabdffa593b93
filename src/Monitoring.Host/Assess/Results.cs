using Monitoring.Analysis.Scoring;
using Monitoring.Import;

namespace Monitoring.Host.Assess;

/// <summary>What <c>assess</c> has to write, in any format.</summary>
/// <param name="Rows">By enterprise, then period. They lack their ratios, which <see cref="Completed"/> adds.</param>
/// <param name="AreChosen">Whether the enterprises were asked for by code.</param>
internal sealed record Results(
    Engine Engine, IReadOnlyDictionary<string, AdmittedEnterprise> Enterprises, IReadOnlyList<ScoreRow> Rows, bool WithRatios,
    bool WithMoney, bool AreChosen)
{
    public ScoreTable Table { get; } = new(Engine.Methods, WithRatios) { WithMoney = WithMoney };

    /// <param name="shown">Codes; none for all.</param>
    public static Results Of(Engine engine, IReadOnlyList<AdmittedEnterprise> enterprises, string[] shown, bool withRatios, bool withMoney)
    {
        var rows = engine.ScoreSources(enterprises, HeapSweeper.SweepIfGrown);
        return new(
            engine, enterprises.ToDictionary(enterprise => enterprise.Code),
            shown.Length == 0 ? rows : [.. rows.Where(row => shown.Contains(row.Enterprise))], withRatios, withMoney, shown.Length > 0);
    }

    /// <summary>The rows with their members, if ratios were asked for.</summary>
    public IEnumerable<ScoreRow> Completed(IEnumerable<ScoreRow> rows) => WithRatios ? RowMembers.Add(rows, Engine, Enterprises) : rows;

    /// <summary>Each enterprise's rows.</summary>
    public IEnumerable<ScoreRow[]> ByEnterprise()
    {
        var own = new List<ScoreRow>();
        for (var i = 0; i < Rows.Count; i++)
        {
            own.Add(Rows[i]);
            if (i + 1 < Rows.Count && Rows[i + 1].Enterprise == Rows[i].Enterprise)
                continue;
            yield return [.. own];
            own.Clear();
        }
    }

    public string? NameOf(string code) => Enterprises[code].Name;

    public Assessment Explain(ScoreRow row) => Engine.Explain(Enterprises[row.Enterprise].Load(), row.Period, row.Cohort.Norms);
}
