using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Custom;
using Monitoring.Analysis.Official;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Scoring;
using Monitoring.Analysis.Warning;

namespace Monitoring.Analysis.Methods;

/// <summary>
/// A way of scoring, in three steps: keep what it needs of an enterprise's own statements, draw norms from a cohort, and judge a
/// member by them. When a peer files, only the last two run again. Given an <see cref="Explanation"/>, the same code says why.
/// </summary>
public abstract class Method(string id, string name, string source, params Grade[] grades)
{
    public string Id { get; } = id;

    public string Name { get; } = name;

    /// <summary>Whose method it is.</summary>
    public string Source { get; } = source;

    /// <summary>Best first.</summary>
    public IReadOnlyList<Grade> Grades => grades;

    /// <summary>Whether the tenant's policy defines it. Its id may then be one that this release also builds in.</summary>
    public bool IsCustom => this is CustomMethod;

    /// <summary>Whether it was built in after the first release. Such a method stays out of whatever that release counted.</summary>
    public bool IsAdded => !IsCustom && ReservedIds.IsAdded(Id);

    /// <summary>Whether a lower value of its formula is better. Its score is then that value with the sign changed.</summary>
    public virtual bool IsNegated => false;

    /// <summary>Names of the values drawn from the cohort; none if peers do not matter.</summary>
    public virtual IReadOnlyList<string> NormNames => [];

    /// <summary>The top of its scale, if scores only come near it, as a probability does.</summary>
    internal virtual double? Ceiling => null;

    /// <summary>
    /// Whether those who may not read peers may try figures against it. Trying one figure after another finds a cohort's norms,
    /// which are often peers' own ratios, so a method that has norms is withheld unless it says otherwise.
    /// </summary>
    internal virtual bool IsSafeInWhatIf => NormNames.Count == 0;

    internal abstract int KeptCount { get; }

    /// <summary>The built-in methods that need no fitted model, in the order of the score table. A new one is added here.</summary>
    internal static Method[] BuiltInFor(Policy policy) =>
    [
        new BankruptcyWarning(policy), new FinancialPotential(policy), new LifeCycle(policy), new DynamicNormative(policy.DynamicNormative),
        new BalanceLiquidity(), new Stability3(), new Stability9(policy.Stability), .. Discriminant.Reviewed(),
        new BenDovbnia(policy.BenDovbnia), new Korobov(), new Rating(policy.Rating),
        new BorrowerClass(), new CapitalTests(), .. Discriminant.Further(),
    ];

    /// <summary>
    /// The built-in methods, then the tenant's own, then the fitted one. A built-in method is left out if one of the tenant's has
    /// its id, because the tenant's rules, alerts and exports already mean its own method by that id.
    /// </summary>
    internal static Method[] AllFor(Policy policy)
    {
        var custom = policy.Methods.Select(definition => new CustomMethod(definition));
        Method[] fitted = policy.Model is { } model ? [new EarlyWarning(model, policy.EarlyWarning)] : [];
        return [.. BuiltInFor(policy).Where(KeepsItsId), .. custom, .. fitted.Where(KeepsItsId)];

        bool KeepsItsId(Method builtIn) => policy.Methods.All(definition => definition.Id != builtIn.Id);
    }

    /// <summary>-1 for no grade.</summary>
    public int IndexOf(Grade? grade)
    {
        var index = grades.Length - 1;
        while (index >= 0 && !ReferenceEquals(grades[index], grade))
            index--;
        return index;
    }

    /// <summary>The reverse of <see cref="IndexOf"/>.</summary>
    internal Grade? GradeAt(int index) => index < 0 ? null : grades[index];

    /// <summary>The unit of a part, or of a value in its basis. A method declares here those that are not ratios.</summary>
    internal virtual Unit UnitOf(string id) => Ratio.Find(id)?.Unit ?? Unit.Number;

    internal abstract void Keep(Subject subject, Span<double> kept, Explanation? why);

    internal virtual double[] Calibrate(Cohort cohort) => [];

    internal abstract Verdict Judge(Member member, ReadOnlySpan<double> kept, ReadOnlySpan<double> norms, Explanation? why);

    /// <summary>The score with the best grade whose band holds it.</summary>
    private protected Verdict Graded(double score)
    {
        if (!score.IsKnown())
            return Verdict.None;
        foreach (var grade in grades)
        {
            if (grade.Admits(score))
                return new(score, grade);
        }

        return new(score, null);
    }
}

/// <summary>A method that needs no peers: it keeps its verdict.</summary>
internal abstract class OwnMethod(string id, string name, string source, params Grade[] grades) : Method(id, name, source, grades)
{
    internal sealed override int KeptCount => 2;

    internal sealed override void Keep(Subject subject, Span<double> kept, Explanation? why)
    {
        var verdict = Assess(subject, why);
        (kept[0], kept[1]) = (verdict.Score, IndexOf(verdict.Grade));
    }

    internal sealed override Verdict Judge(Member member, ReadOnlySpan<double> kept, ReadOnlySpan<double> norms, Explanation? why) =>
        new(kept[0], GradeAt((int)kept[1]));

    protected abstract Verdict Assess(Subject subject, Explanation? why);
}
