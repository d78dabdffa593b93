using Monitoring.Analysis;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Reviews;
using Monitoring.Analysis.Rules;

namespace Monitoring.Platform.Alerting.Alerts;

/// <summary>A cell of the review, and the evidence of an alert on it, in plain words.</summary>
internal static class CellWording
{
    public static string Name(ReviewCell cell)
    {
        string?[] labels =
        [
            (cell.Sector ?? cell.Section) is { } sector ? CohortWording.Name(sector, asWritten: null) : null,
            cell.Size is { } size ? $"{size} size" : null,
            Labelled("region", cell.Region),
            Labelled("group", cell.Group),
        ];
        var name = string.Join(", ", labels.OfType<string>());
        if (cell.Sector is not null || cell.Section is not null)
            return name;
        return name.Length == 0 ? "All enterprises" : $"All sectors, {name}";
    }

    public static string WhatHolds(Evidence evidence, Quarter period)
    {
        var cell = evidence.Cell!;
        var atCrisis = AmountWording.Short(cell.CrisisLiabilities, evidence.Currency!);
        var whole = AmountWording.Short(cell.ScoredLiabilities, evidence.Currency!);
        var rise = cell.ShareYearBefore is { } before ? $", up from {Percent(before)} a year before" : "";
        return $"{Percent(cell.Share)} of liabilities ({atCrisis} of {whole}) are at crisis in {period}, by {evidence.Measure}{rise}. "
            + Coverage(cell.Coverage);
    }

    /// <summary>A share, or a rise in one.</summary>
    public static string Value(Condition condition, double? value) =>
        condition.By is null ? Percent(value) : $"{ValueWording.Format(100 * value, "0.#")} points";

    public static string? Contributors(Evidence evidence)
    {
        var largest = evidence.Cell!.Largest.Select(one => $"{one.Name ?? one.Enterprise} {Value(evidence.Condition, one.Contribution)}");
        return evidence.Cell.Largest.Count == 0 ? null : $"Adding most: {string.Join("; ", largest)}.";
    }

    private static string Percent(double? share) => ValueWording.Format(share, "0.#%");

    private static string? Labelled(string dimension, string? label) => label switch
    {
        null => null,
        ReviewCell.None => $"no {dimension}",
        _ => $"{dimension} {label}",
    };

    private static string Coverage(CellCoverage coverage)
    {
        (int Count, string Word)[] counts =
        [
            (coverage.Filed, "filed"), (coverage.NotFiled, "not filed"), (coverage.Dormant, "dormant"), (coverage.Flagged, "flagged"),
            (coverage.Unscored, "unscored"), (coverage.WithoutRate, "without an exchange rate"),
        ];
        return $"Enterprises: {string.Join(", ", counts.Where(entry => entry.Count > 0).Select(entry => $"{entry.Count} {entry.Word}"))}.";
    }
}
