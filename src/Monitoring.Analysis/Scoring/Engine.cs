using Monitoring.Analysis.Benchmarks;
using Monitoring.Analysis.Checks;
using Monitoring.Analysis.Cohorts;
using Monitoring.Analysis.Currencies;
using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Ratings;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Reviews;
using Monitoring.Analysis.Statements;
using Monitoring.Analysis.Warning;

namespace Monitoring.Analysis.Scoring;

/// <summary>
/// The one scoring engine, under one policy. <see cref="Prepare(Enterprise)"/> reduces an enterprise to a member for each quarter,
/// <see cref="Score"/> judges a cohort of members, and <see cref="Explain"/> says why. Safe to share between threads.
/// </summary>
public sealed class Engine
{
    /// <summary>Raise it when a correction changes results: stored scores are then rebuilt.</summary>
    private const int Revision = 1;

    private static readonly Figure[] AllFigures = [.. Item.All, .. Derived.All];

    private readonly Method[] methods;
    private readonly Range[] kept;
    private readonly Range[] norms;
    private readonly BenchmarkShelf shelf;

    /// <summary>For each of <see cref="WarningInput.All"/> that is a score, its method's place; otherwise -1.</summary>
    private readonly int[] inputMethods;

    /// <param name="homeCurrency">Ratios that depend on the currency are known only for enterprises that report in this one.</param>
    /// <param name="benchmarks">For cohorts with too few members of their own, in the order in which they were added.</param>
    public Engine(Policy policy, string homeCurrency, IReadOnlyList<Benchmark>? benchmarks = null)
    {
        Benchmarks = benchmarks ?? [];
        shelf = new(Benchmarks, policy, homeCurrency);
        (Policy, HomeCurrency, methods) = (policy, homeCurrency, Method.AllFor(policy));
        Rates = ExchangeRates.None(homeCurrency);
        Rating = new Rating(policy.Rating);
        kept = Consecutive(KeptFigures.PlaceInMember + KeptFigures.Length, method => method.KeptCount);
        norms = Consecutive(0, method => method.NormNames.Count);
        inputMethods = policy.Model is null ? [] : [.. WarningInput.All.Select(input => input.IsScore ? IndexOfBuiltIn(input.Id) : -1)];
    }

    public Policy Policy { get; }

    public string HomeCurrency { get; }

    /// <summary>They turn key amounts and assets into the home currency. They affect scores only where cohorts are by size.</summary>
    public ExchangeRates Rates { get; private set; }

    public IReadOnlyList<Benchmark> Benchmarks { get; }

    public IReadOnlyList<Method> Methods => methods;

    /// <summary>The built-in rating. Money at risk rests on it even where a tenant's own method has taken its id.</summary>
    public Rating Rating { get; }

    private int NormCount => norms[^1].End.Value;

    /// <summary>Names every position in members, norms and scores. What was stored under another layout must be rebuilt.</summary>
    public string Layout => $"{Revision};{string.Join(',', Ratio.All)},assets,{RiskFigures.Layout},{KeptFigures.Layout};"
        + string.Join(';', methods.Select(method =>
        $"{method.Id}:{method.KeptCount}:{string.Join(',', method.NormNames)}:{string.Join(',', method.Grades.Select(grade => grade.Id))}"))
        + $";{string.Join(',', WarningInput.All.Select(input => input.Id))}:{string.Join(',', InputValues.NormNames)}";

    /// <summary>An engine that differs from this one only in its exchange rates.</summary>
    /// <exception cref="ArgumentException">The rates are into another currency than the engine's.</exception>
    public Engine WithRates(ExchangeRates rates)
    {
        if (rates.HomeCurrency != HomeCurrency)
            throw new ArgumentException($"The rates are into {rates.HomeCurrency}, not into {HomeCurrency}.", nameof(rates));

        var copy = (Engine)MemberwiseClone();
        copy.Rates = rates;
        return copy;
    }

    /// <summary>Whether the two are one engine, or were made from one by <see cref="WithRates"/>.</summary>
    public bool DiffersOnlyInRatesFrom(Engine other) => methods == other.methods;

    /// <summary>The method's place in <see cref="Methods"/>, or -1.</summary>
    public int IndexOf(string method) => Array.FindIndex(methods, candidate => candidate.Id == method);

    /// <summary>
    /// The built-in method's place in <see cref="Methods"/>, or -1 if a tenant's own method has taken its id. Code that relies on
    /// what a built-in method means asks this, and code that follows a user's choice asks <see cref="IndexOf"/>.
    /// </summary>
    public int IndexOfBuiltIn(string method) => Array.FindIndex(methods, candidate => candidate.Id == method && !candidate.IsCustom);

    public CohortId CohortIdOf(Enterprise enterprise) => CohortId.Of(enterprise, Policy.CohortBy);

    /// <inheritdoc cref="CohortId.Parse"/>
    public CohortId ParseCohort(string? text) => CohortId.Parse(text, Policy.CohortBy);

    /// <summary>The text of <see cref="ParseCohort"/>. For an enterprise, ask <see cref="CohortIdOf"/>.</summary>
    public string CohortOf(string? sector) => ParseCohort(sector).Text;

    public Timeline TimelineOf(Enterprise enterprise) => new(enterprise, HomeCurrency);

    public EnterpriseFlags FlagsOf(Enterprise enterprise) => FlagsOf(TimelineOf(enterprise));

    /// <summary>A member for each statement in force, oldest first.</summary>
    public Member[] Prepare(Enterprise enterprise) => Prepare(enterprise, CohortIdOf(enterprise));

    /// <param name="period">One for which the enterprise has a statement.</param>
    public Member Prepare(Enterprise enterprise, Quarter period) =>
        Prepare(TimelineOf(enterprise)[period], CohortIdOf(enterprise), null);

    /// <summary>What stands in for a cohort of that many members; null if it has enough, or no benchmark fits it.</summary>
    public BenchmarkUse? BenchmarkFor(CohortKey key, int peers) => shelf.For(key, peers)?.Use;

    /// <summary>The norms that these members would have as that cohort. They need not all be of it, which lets one ask "what if".</summary>
    public CohortNorms Calibrate(CohortKey key, IReadOnlyList<Member> members)
    {
        var whole = NormsOf(members, shelf.For(key, members.Count));
        return new(members.Count, Policy.CohortBySize ? [.. whole, .. CalibrateSizes(members)] : whole);
    }

    /// <summary>An enterprise's class of size in a quarter, at that quarter's average rate of the euro.</summary>
    public EnterpriseSize SizeOf(RiskFigures figures, Quarter period)
    {
        var euroRate = figures.AverageRate / Rates.For(SizePolicy.Currency, period).Average.OrUnknown();
        return Policy.Sizes.Classify(figures.TotalAssetsAsReported, figures.AsReported(KeyAmount.Revenue), figures.Headcount, euroRate);
    }

    /// <param name="members">Of one cohort and quarter, at least one, in any order.</param>
    public CohortScores Score(IEnumerable<Member> members)
    {
        Member[] cohort = InOrderOfCode([.. members]);
        return ScoreBy(cohort, Calibrate(cohort[0].Key, cohort));
    }

    /// <summary>One member's row, as scoring its whole cohort gives it. The row's cohort holds no other member.</summary>
    /// <param name="norms">Those of its cohort and quarter.</param>
    public ScoreRow ScoreOne(Member member, CohortNorms norms) => ScoreBy([member], norms).Row(0);

    /// <summary>
    /// Where among a member's values its score by that method stands, if no peer can change it. The next value is the place of its grade
    /// in <see cref="Method.Grades"/>, or -1.
    /// </summary>
    /// <param name="method">Its place in <see cref="Methods"/>.</param>
    public int? PlaceOfVerdict(int method) => methods[method] is OwnMethod ? kept[method].Start.Value : null;

    /// <summary>The same as those of its row of scores. They do not depend on its peers.</summary>
    public RiskFigures RiskFiguresOf(Member member) => new(member.Values, Member.RiskFiguresAt, Rating);

    /// <summary>Scores a whole population at once, by enterprise and then period.</summary>
    /// <param name="withMembers">Whether rows keep their <see cref="ScoreRow.Member"/>, which takes several times the memory.</param>
    public IReadOnlyList<ScoreRow> ScoreAll(IEnumerable<Enterprise> enterprises, bool withMembers = true) =>
        new Population(this, withMembers, afterSector: null).Score(enterprises.Select(enterprise => new HeldEnterprise(enterprise)));

    /// <summary>As <see cref="ScoreAll"/> without members, for a population whose statements do not fit in memory together.</summary>
    /// <param name="afterSector">Called, on any thread, each time that a sector's members have been let go.</param>
    public IReadOnlyList<ScoreRow> ScoreSources(IEnumerable<IEnterpriseSource> enterprises, Action? afterSector = null) =>
        new Population(this, withMembers: false, afterSector).Score(enterprises);

    /// <param name="period">One for which the enterprise has a statement.</param>
    /// <param name="cohort">From <see cref="Score"/>, for the enterprise's cohort in that period.</param>
    public Assessment Explain(Enterprise enterprise, Quarter period, CohortNorms cohort)
    {
        var subject = TimelineOf(enterprise)[period];
        var explanations = Array.ConvertAll(methods, method => new Explanation(subject, method));
        var member = Prepare(subject, CohortIdOf(enterprise), explanations);
        var borrowed = shelf.For(member.Key, cohort.Peers);
        var ofOwnSize = NormsOfOwnSize(member, cohort);
        var own = ofOwnSize ?? cohort;
        for (var i = 0; borrowed is not null && i < methods.Length; i++)
            explanations[i].Notes.UnionWith(borrowed.NotesFor(methods[i], period));
        return new(
            enterprise.Code, period, enterprise.Ledger.Currency, member.Key.Cohort, cohort.Peers,
            AllFigures.ToDictionary(figure => figure.Id, figure => subject.Figures[figure]),
            [.. AllFigures.OfType<Item>().Where(subject.Figures.IsAnnualised).Select(item => item.Id)],
            AllFigures.ToDictionary(figure => figure.Id, figure => subject.Growth(figure).FiniteOrNull()),
            Ratio.All.ToDictionary(
                ratio => ratio.Id,
                ratio => new RatioResult(subject[ratio].FiniteOrNull(), ValueStates.Of(subject[ratio])) { Why = subject.ReasonFor(ratio) }),
            methods.Index().ToDictionary(
                method => method.Item.Id,
                method => Result(method.Item, Judge(method.Index, member, own, explanations[method.Index]), explanations[method.Index])))
        {
            Risk = Risk.Of(new RiskFigures(member.Values, Member.RiskFiguresAt, Rating)) with { Reasons = Rating.ReasonsFor(subject) },
            Benchmark = borrowed?.Use,
            SizePeers = ofOwnSize is null ? null : new SizePeers(SizeOf(member), ofOwnSize.Peers),
            Dupont = DupontSplit.Of(subject),
            Flags = FlagsOf(subject.Timeline).Under(period),
        };
    }

    /// <summary>The parts of one method's score, as <see cref="Explain"/> gives them, without the work of explaining the others.</summary>
    /// <param name="subject">From <see cref="TimelineOf"/>, in a quarter for which the enterprise has a statement.</param>
    /// <param name="method">Its place in <see cref="Methods"/>.</param>
    /// <param name="cohort">From <see cref="Score"/>, for the enterprise's cohort in that quarter.</param>
    public IReadOnlyList<Part> PartsOf(Subject subject, int method, CohortNorms cohort)
    {
        var why = new Explanation(subject, methods[method]);
        var explanations = new Explanation?[methods.Length];
        explanations[method] = why;

        // The fitted model takes the scores of other methods as its inputs.
        var onlyExplained = methods[method] is not EarlyWarning;
        var member = Prepare(subject, CohortIdOf(subject.Timeline.Enterprise), explanations, onlyExplained);
        Judge(method, member, NormsOfOwnSize(member, cohort) ?? cohort, why);
        return why.Parts;
    }

    internal Member[] Prepare(Enterprise enterprise, CohortId cohort)
    {
        var timeline = TimelineOf(enterprise);
        var members = new Member[enterprise.Ledger.InOrder.Length];
        for (var i = 0; i < members.Length; i++)
            members[i] = Prepare(timeline.FiledAt(i), cohort, null);
        return members;
    }

    internal EnterpriseFlags FlagsOf(Timeline timeline) => timeline.Flags ??= new(this, timeline);

    internal ReadOnlySpan<double> NormsOf(int method, CohortNorms cohort) => cohort.Values.AsSpan(norms[method]);

    /// <summary>The inputs of the fitted model, for an engine that has one.</summary>
    internal InputValue[] InputsOf(Member member, CohortNorms cohort)
    {
        cohort = NormsOfOwnSize(member, cohort) ?? cohort;
        return InputValues.Of(member, NormsOf(methods.Length - 1, cohort), ScoreOf);

        // A model learned from the built-in method, so a tenant's own method of the same id must not stand in for it.
        double ScoreOf(int input) => inputMethods[input] < 0 ? Numbers.Unknown : Judge(inputMethods[input], member, cohort, null).Score;
    }

    private SizeClass SizeOf(Member member) =>
        SizeOf(new RiskFigures(member.Values, Member.RiskFiguresAt, Rating), member.Key.Period).Class;

    /// <summary>Null if the member is judged by the whole cohort's.</summary>
    private CohortNorms? NormsOfOwnSize(Member member, CohortNorms cohort) =>
        Policy.CohortBySize ? SizeNorms.Find(cohort, SizeOf(member), NormCount) : null;

    /// <param name="borrowed">A benchmark's cohort, whose norms stand in wherever it has them.</param>
    private double[] NormsOf(IReadOnlyList<Member> members, Borrowed? borrowed)
    {
        var cohort = new Cohort(members);
        var values = new double[NormCount];
        for (var i = 0; i < methods.Length; i++)
        {
            var own = borrowed?.NormsFor(methods[i]) ?? methods[i].Calibrate(cohort);
            own.CopyTo(values.AsSpan(norms[i]));
        }

        cohort.Release();
        return values;
    }

    private IEnumerable<double> CalibrateSizes(IReadOnlyList<Member> members) =>
        from sized in members.GroupBy(SizeOf).OrderBy(sized => sized.Key)
        let peers = sized.ToList()
        where sized.Key != SizeClass.Unknown && peers.Count >= Policy.MinPeers
        from value in SizeNorms.Pack(sized.Key, peers.Count, NormsOf(peers, borrowed: null))
        select value;

    private CohortScores ScoreBy(Member[] members, CohortNorms drawn)
    {
        var key = members[0].Key;
        var cells = members.Length * methods.Length;
        var scores = new CohortScores(key, methods, new string[members.Length], new double[cells], new byte[cells], drawn)
        {
            Assets = new double[members.Length],
            RiskValues = new double[members.Length * RiskFigures.Length],
            Rating = Rating,
            Benchmark = BenchmarkFor(key, drawn.Peers),
        };
        CohortNorms[]? bySize = Policy.CohortBySize
            ? [.. SizeClasses.All.Select(size => SizeNorms.Find(drawn, size, NormCount) ?? drawn)]
            : null;
        Cores.ForBlocks(members.Length, (first, end) =>
        {
            for (var place = first; place < end; place++)
                Enter(members[place], bySize?[(int)SizeOf(members[place])] ?? drawn, scores, place);
        });
        return scores;
    }

    /// <summary>Fills in the member's place among the scores.</summary>
    private void Enter(Member member, CohortNorms own, CohortScores scores, int place)
    {
        scores.Enterprises[place] = member.Enterprise;
        scores.Assets[place] = member.Assets;
        member.Values.AsSpan(Member.RiskFiguresAt, RiskFigures.Length).CopyTo(scores.RiskValues.AsSpan(place * RiskFigures.Length));
        for (var i = 0; i < methods.Length; i++)
        {
            var verdict = Judge(i, member, own, null);
            var cell = (place * methods.Length) + i;
            scores.Scores[cell] = verdict.Score;
            scores.Grades[cell] = (byte)(methods[i].IndexOf(verdict.Grade) + 1);
        }
    }

    /// <summary>Most callers have them in order already.</summary>
    private static Member[] InOrderOfCode(Member[] members)
    {
        for (var i = 1; i < members.Length; i++)
        {
            if (string.CompareOrdinal(members[i - 1].Enterprise, members[i].Enterprise) > 0)
                return [.. members.OrderBy(member => member.Enterprise, StringComparer.Ordinal)];
        }

        return members;
    }

    private static MethodResult Result(Method method, Verdict verdict, Explanation why) => new(
        verdict.Score.FiniteOrNull(), verdict.Grade?.Id, verdict.Grade?.Level,
        (double)why.Parts.Count(part => part.Points is not null) / Math.Max(1, why.Parts.Count),
        [.. why.Notes], verdict.Score.IsKnown() ? why.Advice : [],
        why.Basis.ToDictionary(entry => entry.Name, entry => entry.Value.FiniteOrNull()), why.Groups, why.Parts)
    {
        Why = why.Reason,
        IsCustom = method.IsCustom,
        IsAdded = method.IsAdded,
        IsSafeInWhatIf = method.IsSafeInWhatIf,
        SafeBasis = [.. why.Basis.Where(entry => entry.IsSafe).Select(entry => entry.Name)],
    };

    /// <param name="onlyExplained">Whether to leave out the methods that have no explanation, which then cannot judge the member.</param>
    private Member Prepare(Subject subject, CohortId cohort, Explanation?[]? explanations, bool onlyExplained = false)
    {
        var values = new double[kept[^1].End.Value];
        subject.Ratios.CopyTo(values.AsSpan());
        var rates = Rates.For(subject.Timeline.Currency, subject.Period);
        values[Ratio.InOrder.Length] = subject.Figures.NumberOf(Item.TotalAssets) * rates.Closing.OrUnknown();
        var flags = FlagsOf(subject.Timeline).KindsUnder(subject.Period);
        RiskFigures.Keep(subject, Rating, rates, flags, values.AsSpan(Member.RiskFiguresAt, RiskFigures.Length));
        KeptFigures.Keep(subject, Rating, values.AsSpan(KeptFigures.PlaceInMember, KeptFigures.Length));
        for (var i = 0; i < methods.Length; i++)
        {
            if (!onlyExplained || explanations?[i] is not null)
                methods[i].Keep(subject, values.AsSpan(kept[i]), explanations?[i]);
        }

        return new(subject.Timeline.Enterprise.Code, new(cohort, subject.Period), values);
    }

    private Verdict Judge(int method, Member member, CohortNorms cohort, Explanation? why) => methods[method] is EarlyWarning fitted
        ? fitted.Judge(InputsOf(member, cohort), why)
        : methods[method].Judge(member, member.Values.AsSpan(kept[method]), NormsOf(method, cohort), why);

    private Range[] Consecutive(int start, Func<Method, int> lengthOf) =>
        Array.ConvertAll(methods, method => start..(start += lengthOf(method)));
}
