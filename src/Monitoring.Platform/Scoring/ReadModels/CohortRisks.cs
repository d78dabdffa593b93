namespace Monitoring.Platform.Scoring.ReadModels;

/// <summary>The part of a cohort's scores that comes from its blocks, with the members in the ordinal order of their codes.</summary>
internal sealed record CohortRisks(string[] Codes, double[] Assets, double[] RiskValues)
{
    /// <param name="blocks">The <see cref="MemberPart.Risks"/> of all the cohort's blocks, in any order.</param>
    public static CohortRisks Of(IEnumerable<BlockPart> blocks)
    {
        var ordered = blocks.OrderBy(block => block.Codes[0], StringComparer.Ordinal).ToList();
        string[] codes = [.. ordered.SelectMany(block => block.Codes)];
        var places = Sort(codes);

        var width = MemberPart.Risks.Width;
        var assets = new double[codes.Length];
        var riskValues = new double[codes.Length * (width - 1)];
        var member = 0;
        foreach (var block in ordered)
        {
            var values = block.Unpack(MemberPart.Risks);
            for (var start = 0; start < values.Length; start += width)
            {
                var place = places[member++];
                assets[place] = values[start];
                Array.Copy(values, start + 1, riskValues, place * (width - 1), width - 1);
            }
        }
        return new CohortRisks(codes, assets, riskValues);
    }

    /// <returns>For each code in the former order, its place in the new one.</returns>
    private static int[] Sort(string[] codes)
    {
        int[] formerPlaces = [.. Enumerable.Range(0, codes.Length)];
        Array.Sort(codes, formerPlaces, StringComparer.Ordinal);

        var places = new int[codes.Length];
        for (var place = 0; place < places.Length; place++)
            places[formerPlaces[place]] = place;
        return places;
    }
}
