using MathNet.Numerics.LinearAlgebra;
using Monitoring.Analysis.Documents;
using Monitoring.Analysis.Messages;

namespace Monitoring.Analysis.Policies;

/// <summary>Weights that sum to 1, from one of two kinds of judgement.</summary>
/// <param name="Saaty">How many times more the row's cell matters than the column's.</param>
/// <param name="Order">The cells, numbered from 1, most important first. They get Fishburn's weights.</param>
public sealed record Weighting(IReadOnlyList<IReadOnlyList<double>>? Saaty = null, IReadOnlyList<int>? Order = null)
{
    /// <summary>Saaty's mean inconsistency of random 3×3 matrices. No grade has more cells than three, and two always agree.</summary>
    private const double RandomIndex = 0.58;
    private const double MostInconsistent = 0.1;

    /// <summary>Lets 0.33 stand for ⅓, and 0.13 for ⅛.</summary>
    private const double Rounding = 0.05;

    public double[] Weights()
    {
        double[] raw = Saaty is not null
            ? [.. Saaty.Select(row => Math.Exp(row.Average(Math.Log)))]
            : [.. Order!.Index().OrderBy(place => place.Item).Select(place => (double)(Order!.Count - place.Index))];
        var sum = raw.Sum();
        return Array.ConvertAll(raw, weight => weight / sum);
    }

    /// <summary>0 for judgements that agree with each other, and about 1 for random ones. Null for an order.</summary>
    public double? ConsistencyRatio()
    {
        if (Saaty is not { Count: > 2 and var size })
            return Saaty is null ? null : 0;

        // Made exactly reciprocal, so that rounded fractions do not count as disagreement.
        var matrix = Matrix<double>.Build.Dense(size, size, (row, column) => Math.Sqrt(Saaty[row][column] / Saaty[column][row]));
        var principal = matrix.Evd().EigenValues.Max(value => value.Real);
        return Math.Max(0, ((principal - size) / (size - 1) / RandomIndex).Rounded());
    }

    internal void Check(string field, int cells, FieldChecks checks)
    {
        if (Saaty is null == Order is null)
        {
            checks.Refuse(field, UserMessage.Of("saaty-or-order", "must have either saaty or order."));
        }
        else if (Saaty is null)
        {
            checks.Require(
                Order!.Order().SequenceEqual(Enumerable.Range(1, cells)), $"{field}.order",
                UserMessage.Of("bad-order", $"must list 1 to {cells}, once each."));
        }
        else if (Saaty.Count != cells || Saaty.Any(row => row.Count != cells))
        {
            checks.Refuse($"{field}.saaty", UserMessage.Of("bad-matrix-size", $"must be {cells} by {cells}."));
        }
        else if (IsReciprocal(Saaty, $"{field}.saaty", checks) && ConsistencyRatio() is > MostInconsistent and var ratio)
        {
            checks.Refuse($"{field}.saaty", UserMessage.Of(
                "matrix-inconsistent",
                $"contradicts itself: its consistency ratio is {ratio:0.000}, and must be {MostInconsistent} or less."));
        }
    }

    private static bool IsReciprocal(IReadOnlyList<IReadOnlyList<double>> matrix, string field, FieldChecks checks)
    {
        var holds = true;
        for (var row = 0; row < matrix.Count; row++)
        {
            for (var column = 0; column < matrix.Count; column++)
            {
                var (cell, value) = ($"{field}[{row}][{column}]", matrix[row][column]);
                if (row == column)
                {
                    holds &= checks.Require(
                        value == 1, cell, UserMessage.Of("diagonal-not-one", "must be 1: it compares a cell with itself."));
                }
                else if (!checks.Range(cell, value, 0.11, 9))
                {
                    holds = false;
                }
                else if (row > column)
                {
                    holds &= checks.Require(
                        Math.Abs((value * matrix[column][row]) - 1) <= Rounding, cell,
                        UserMessage.Of("not-reciprocal", $"must be 1 over [{column}][{row}]."));
                }
            }
        }

        return holds;
    }
}
