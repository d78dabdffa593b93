using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Scoring;
using static Monitoring.Analysis.Methods.BasisValue;

namespace Monitoring.Analysis.Methods;

/// <summary>One comparison of the aggregated balance: does a source of funds cover a use?</summary>
internal sealed record Cover(string Id, string Name, Term Source, Term Use)
{
    private Term Surplus { get; } = Source - Use;

    /// <summary>These methods give no partial result: any item that one comparison lacks leaves no score.</summary>
    public static Verdict Lacking(Subject subject, IEnumerable<Cover> covers, Explanation? why)
    {
        why?.Reason = Reason.Missing(subject.Figures, covers.Select(cover => cover.Surplus));
        return Verdict.None;
    }

    public static Unit UnitOf(string id, IEnumerable<Cover> covers) => covers.Any(cover => cover.Id == id) ? Unit.Surplus : Unit.Number;

    /// <summary>1 if it does, 0 if not, or unknown.</summary>
    public double In(Subject subject, Explanation? why, string? group = null)
    {
        var surplus = Surplus.NumberIn(subject.Figures);
        var holds = !surplus.IsKnown() ? Numbers.Unknown : surplus.IsAtLeast(0) ? 1 : 0;
        why?.Add(
            Id, Name, surplus, holds, Reason.Missing(subject.Figures, Source, Use), group,
            NoPeers("source", Source.NumberIn(subject.Figures)), NoPeers("use", Use.NumberIn(subject.Figures)));
        return holds;
    }
}
