using Monitoring.Analysis.Scoring;

namespace Monitoring.Host.Assess;

/// <summary>What <c>assess</c> has to write, in any format.</summary>
/// <param name="Rows">By enterprise, then period.</param>
/// <param name="AreChosen">Whether the enterprises were asked for by code.</param>
internal sealed record Results(
    Engine Engine, IReadOnlyDictionary<string, Enterprise> Enterprises, IReadOnlyList<ScoreRow> Rows, bool WithRatios, bool WithMoney,
    bool AreChosen)
{
    public ScoreTable Table { get; } = new(Engine.Methods, WithRatios) { WithMoney = WithMoney };

    /// <param name="shown">Codes; none for all.</param>
    public static Results Of(Engine engine, List<Enterprise> enterprises, string[] shown, bool withRatios, bool withMoney = false)
    {
        var rows = engine.ScoreAll(enterprises, withMembers: withRatios);
        return new(
            engine, enterprises.ToDictionary(enterprise => enterprise.Code),
            shown.Length == 0 ? rows : [.. rows.Where(row => shown.Contains(row.Enterprise))], withRatios, withMoney, shown.Length > 0);
    }

    public string? NameOf(string code) => Enterprises[code].Ledger.Name;

    public Assessment Explain(ScoreRow row) => Engine.Explain(Enterprises[row.Enterprise], row.Period, row.Cohort.Norms);
}
