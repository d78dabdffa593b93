using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Platform.Scoring.ReadModels;

/// <summary>The verdicts of the methods that depend on peers, member by member in the ordinal order of their codes.</summary>
/// <param name="Scores">Packed.</param>
internal sealed record PeerVerdicts(byte[] Scores, byte[] Grades);

/// <summary>
/// Takes a cohort's scores apart for storing, and puts them together again. Its own row holds only what a peer's filing can change. The
/// codes, the key amounts and the verdicts of all other methods are in its members' blocks already.
/// </summary>
internal sealed class CohortPacking
{
    private readonly Engine engine;
    private readonly int[] peerMethods;

    /// <summary>Each other method, and where its score stands among what the methods keep. Its grade's place follows that.</summary>
    private readonly (int Method, int At)[] ownMethods;

    public CohortPacking(Engine engine)
    {
        this.engine = engine;
        var methods = Enumerable.Range(0, engine.Methods.Count).ToLookup(method => engine.PlaceOfVerdict(method) is not null);
        peerMethods = [.. methods[false]];
        ownMethods = [.. methods[true].Select(method => (method, engine.PlaceOfVerdict(method)!.Value - MemberPart.KeptStart))];
    }

    public PeerVerdicts Pack(CohortScores cohort)
    {
        var scores = new double[cohort.Enterprises.Length * peerMethods.Length];
        var grades = new byte[scores.Length];
        var cell = 0;
        for (var row = 0; row < cohort.Scores.Length; row += engine.Methods.Count)
        {
            foreach (var method in peerMethods)
            {
                scores[cell] = cohort.Scores[row + method];
                grades[cell] = cohort.Grades[row + method];
                cell++;
            }
        }
        return new PeerVerdicts(Packing.Pack(scores, peerMethods.Length), grades);
    }

    /// <param name="blocks">All of the cohort's, in any order.</param>
    public CohortScores Unpack(CohortKey key, CohortNorms norms, PeerVerdicts verdicts, IEnumerable<BlockVerdicts> blocks)
    {
        var ordered = blocks.OrderBy(block => block.Codes[0], StringComparer.Ordinal).ToList();
        string[] codes = [.. ordered.SelectMany(block => block.Codes)];
        if (codes.Length != norms.Peers)
            throw MemberRows.MissingMember();

        var places = Sort(codes);
        var cells = codes.Length * engine.Methods.Count;
        var cohort = new CohortScores(key, engine.Methods, codes, new double[cells], new byte[cells], norms)
        {
            Assets = new double[codes.Length],
            RiskValues = new double[codes.Length * (MemberPart.Risks.Width - 1)],
            Rating = engine.Rating,
            Benchmark = engine.BenchmarkFor(key, norms.Peers),
        };

        var done = 0;
        foreach (var block in ordered)
        {
            FillIn(cohort, block, places.AsSpan(done, block.Codes.Length));
            done += block.Codes.Length;
        }
        FillIn(cohort, verdicts);
        return cohort;
    }

    /// <returns>For each code in the former order, its place in the new one.</returns>
    private static int[] Sort(string[] codes)
    {
        int[] formerPlaces = [.. Enumerable.Range(0, codes.Length)];
        if (codes.Zip(codes.Skip(1)).All(pair => string.CompareOrdinal(pair.First, pair.Second) < 0))
            return formerPlaces;

        Array.Sort(codes, formerPlaces, StringComparer.Ordinal);
        var places = new int[codes.Length];
        for (var place = 0; place < places.Length; place++)
            places[formerPlaces[place]] = place;
        return places;
    }

    /// <param name="places">Those of the block's members in the cohort.</param>
    private void FillIn(CohortScores cohort, BlockVerdicts block, ReadOnlySpan<int> places)
    {
        var riskWidth = MemberPart.Risks.Width;
        var keptWidth = MemberPart.Kept(block.MemberWidth).Width;
        var risks = Packing.Unpack(block.Risks, places.Length, riskWidth);
        var kept = Packing.Unpack(block.Kept, places.Length, keptWidth);
        for (var member = 0; member < places.Length; member++)
        {
            var place = places[member];
            cohort.Assets[place] = risks[member * riskWidth];
            Array.Copy(risks, (member * riskWidth) + 1, cohort.RiskValues, place * (riskWidth - 1), riskWidth - 1);

            var row = place * engine.Methods.Count;
            foreach (var (method, at) in ownMethods)
            {
                cohort.Scores[row + method] = kept[(member * keptWidth) + at];
                cohort.Grades[row + method] = (byte)(kept[(member * keptWidth) + at + 1] + 1);
            }
        }
    }

    private void FillIn(CohortScores cohort, PeerVerdicts verdicts)
    {
        var scores = Packing.Unpack(verdicts.Scores, cohort.Enterprises.Length, peerMethods.Length);
        var cell = 0;
        for (var row = 0; row < cohort.Scores.Length; row += engine.Methods.Count)
        {
            foreach (var method in peerMethods)
            {
                cohort.Scores[row + method] = scores[cell];
                cohort.Grades[row + method] = verdicts.Grades[cell];
                cell++;
            }
        }
    }
}
