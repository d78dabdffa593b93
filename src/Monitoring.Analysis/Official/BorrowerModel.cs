namespace Monitoring.Analysis.Official;

/// <summary>One model of regulation 351. Its integral indicator Z is the constant, plus each term's weight times its bin's value.</summary>
/// <param name="ClassFloors">The least Z of each of classes 1 to 8.</param>
internal sealed record BorrowerModel(double Constant, double[] ClassFloors, params BorrowerTerm[] Terms)
{
    public int ClassOf(double z)
    {
        var missed = 0;
        while (missed < ClassFloors.Length && ClassFloors[missed].IsAbove(z))
            missed++;
        return 1 + missed;
    }
}

/// <param name="Cuts">Where one bin ends and the next begins, in percent as the act has them. So 30 days are 3,000.</param>
/// <param name="BinValues">One for each bin, from that of the lowest values.</param>
internal sealed record BorrowerTerm(BorrowerIndicator Indicator, double Weight, double[] Cuts, double[] BinValues)
{
    /// <summary>The bin of the indicator with these known amounts, or null if the term adds nothing.</summary>
    public int? BinOf(double numerator, double denominator)
    {
        if (Indicator.IfNoDenominator == NoDenominator.NoPoints && denominator.IsAtMost(0))
            return null;
        if (denominator.Rounded() == 0)
            return Indicator.IfNoDenominator == NoDenominator.FirstBin ? 0 : Cuts.Length;

        var percent = numerator / denominator * Indicator.Multiplier * 100;
        var bin = 0;
        while (bin < Cuts.Length && percent.IsAtLeast(Cuts[bin]))
            bin++;
        return bin;
    }
}
