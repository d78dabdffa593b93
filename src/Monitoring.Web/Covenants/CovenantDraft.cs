using Monitoring.Analysis;
using Monitoring.Analysis.Covenants;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Rules;
using Monitoring.Analysis.Scoring;
using Monitoring.Platform.Alerting.Covenants;
using Monitoring.Platform.Core.Api;
using Monitoring.Web.Text;

namespace Monitoring.Web.Covenants;

/// <summary>A covenant as its form holds it: every field as typed.</summary>
public sealed class CovenantDraft
{
    /// <summary>The covenant that is changed, as the draft began from it. Null for a new one.</summary>
    public CovenantView? Saved { get; private init; }

    /// <summary>enterprise or group.</summary>
    public string? BorrowerKind { get; set; } = "enterprise";

    public string? Enterprise { get; set; }

    public string? Group { get; set; }

    public string? Name { get; set; }

    public string? Lender { get; set; }

    public string? Measure { get; private set; } = "net_debt_to_ebitda";

    /// <summary>max or min.</summary>
    public string? Side { get; set; } = "max";

    public string? Bound { get; set; }

    public string? Currency { get; set; }

    public string? Near { get; set; } = Percents.Typed(CovenantTerms.UsualNear);

    public string? From { get; set; }

    public string? To { get; set; }

    /// <summary>The quarter of the year in which it is tested. Null if it is tested in every one.</summary>
    public string? YearEnd { get; set; }

    public bool IsOnMoney => Units.Of(Measure ?? "") == Unit.Money;

    public string BoundLabel => CovenantText.IsInPercent(Measure) ? T("Bound, %") : T("Bound");

    public static CovenantDraft Of(CovenantView covenant) => new()
    {
        Saved = covenant,
        Name = covenant.Name,
        Lender = covenant.Lender,
        Measure = covenant.Measure,
        Side = covenant.Max is null ? "min" : "max",
        Bound = Show.Typed(covenant.Terms.Bound * (CovenantText.IsInPercent(covenant.Measure) ? 100 : 1)),
        Currency = covenant.Currency,
        Near = Percents.Typed(covenant.Near),
        From = covenant.From?.ToString(),
        To = covenant.To?.ToString(),
        YearEnd = covenant.Frequency == Frequency.Yearly ? $"{covenant.YearEnd}" : null,
    };

    /// <summary>The bound of another measure would mean something else, so it is cleared. The side becomes the usual one.</summary>
    public void Choose(string? measure)
    {
        Measure = measure;
        Bound = null;
        var lowerIsBetter = Ratio.Find(measure ?? "")?.LowerIsBetter ?? measure is "debt" or "net_debt" or "liabilities";
        Side = lowerIsBetter ? "max" : "min";
    }

    public Answer<CovenantBody> ToBody()
    {
        if ((CovenantText.IsInPercent(Measure) ? Percents.Read(Bound) : Show.Read(Bound)) is not { } bound)
            return Failure.Invalid([TypedAmounts.NotANumber(BoundLabel, Bound)]);
        if (Percents.Read(Near) is not { } near)
            return Failure.Invalid([TypedAmounts.NotANumber(T("Near if headroom is under, %"), Near)]);

        // In a change, only empty text removes a value.
        return new CovenantBody(
            Enterprise: BorrowerKind == "enterprise" ? Enterprise : null,
            Group: BorrowerKind == "group" ? Group : null,
            Name: Name ?? "",
            Lender: Lender ?? "",
            Measure: Measure,
            Max: Side == "max" ? bound : null,
            Min: Side == "max" ? null : bound,
            Currency: IsOnMoney ? Currency?.ToUpperInvariant() : null,
            Near: (double)near,
            From: From ?? "",
            To: To ?? "",
            Frequency: YearEnd is null ? Frequency.Quarterly : Frequency.Yearly,
            YearEnd: int.TryParse(YearEnd, out var quarter) ? quarter : null,
            Version: Saved?.Version);
    }
}
