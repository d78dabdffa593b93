using System.Text.Json.Serialization;
using Monitoring.Analysis;
using Monitoring.Analysis.Covenants;
using Monitoring.Analysis.Rules;
using Monitoring.Platform.Alerting.Cases;

namespace Monitoring.Platform.Alerting.Covenants;

/// <summary>A covenant as the API and the pages show it.</summary>
public sealed record CovenantView
{
    public required Guid Id { get; init; }

    /// <summary>Null if it is a group's.</summary>
    public string? Enterprise { get; init; }

    public string? EnterpriseName { get; init; }

    /// <summary>Null if it is an enterprise's.</summary>
    public string? Group { get; init; }

    public required string Name { get; init; }

    public string? Lender { get; init; }

    /// <summary>The API gives its fields beside the others, as it takes them.</summary>
    [JsonIgnore]
    public CovenantTerms Terms { get; private init; } = null!;

    public string Measure => Terms.Measure;

    public decimal? Max => Terms.Max;

    public decimal? Min => Terms.Min;

    /// <summary>The currency of the bound and the value. Null unless the measure is an amount of money.</summary>
    public string? Currency => Terms.Currency;

    public double Near => Terms.Near;

    public Quarter? From => Terms.From;

    public Quarter? To => Terms.To;

    public Frequency Frequency => Terms.Frequency;

    public int YearEnd => Terms.YearEnd;

    /// <summary>Whether the borrower has a statement for a quarter after the covenant's last.</summary>
    public bool Ended { get; init; }

    /// <summary>Its latest test. Null if none of the borrower's quarters is one that it is tested in.</summary>
    public CovenantResult? Latest { get; init; }

    /// <summary>If the latest test is untestable: the latest that is not. Otherwise null.</summary>
    public CovenantResult? LastKnown { get; init; }

    /// <summary>Those that are not withdrawn, oldest first.</summary>
    public required IReadOnlyList<Waiver> Waivers { get; init; }

    /// <summary>Grows whenever the covenant is saved. Send it with a change, so as not to overwrite someone else's.</summary>
    public long Version { get; init; }

    [JsonIgnore]
    public CaseSubject Borrower => Group is null ? new(SubjectKind.Enterprise, Enterprise!) : new(SubjectKind.Group, Group);

    [JsonIgnore]
    public string BorrowerName => EnterpriseName ?? Enterprise ?? Group!;

    /// <param name="upTo">The last quarter to look at. Null for all.</param>
    internal static CovenantView Of(TestedCovenant tested, Quarter? upTo = null)
    {
        var covenant = tested.Covenant;
        var tests = tested.Tests.Where(test => upTo is null || test.Period <= upTo).ToList();
        var latest = tests.LastOrDefault();
        var lastKnown = tests.FindLast(test => test.State != CovenantState.Untestable);
        return new()
        {
            Id = covenant.Id,
            Enterprise = covenant.Borrower.Kind == SubjectKind.Enterprise ? covenant.Borrower.Id : null,
            EnterpriseName = tested.Statements.Enterprise?.Name,
            Group = covenant.Borrower.Kind == SubjectKind.Group ? covenant.Borrower.Id : null,
            Name = covenant.Name,
            Lender = covenant.Lender,
            Terms = covenant.Terms,
            Ended = tested.HasEnded && (upTo is null || upTo > covenant.Terms.To),
            Latest = latest,
            LastKnown = latest?.State == CovenantState.Untestable ? lastKnown : null,
            Waivers = tested.Registered.Waivers,
            Version = tested.Registered.LastEdit.Version,
        };
    }
}
