using Monitoring.Analysis;
using Monitoring.Platform.Scoring.Indexes;

namespace Monitoring.Platform.Alerting.Cases;

/// <summary>The heads of a tenant's cases, each with its subject's row and money.</summary>
internal sealed class JoinedCases
{
    public JoinedCases(CaseHead[] heads, SubjectRisks risks, bool onlyOpen)
    {
        Heads = heads;
        Index = risks.Latest.Index;
        Rows = new LatestRow?[heads.Length];
        MoneyAtRisk = new double[heads.Length];
        Listed = new List<ListedCase>(heads.Length);
        for (var place = 0; place < heads.Length; place++)
        {
            ref var head = ref heads[place];
            if (onlyOpen && !head.IsOpen)
                continue;

            var isEnterprise = head.Kind == SubjectKind.Enterprise;
            var row = isEnterprise ? head.RowIn(risks.Latest) : null;
            var money = isEnterprise ? row?.MoneyAtRisk.FiniteOrNull() : risks.TotalOf(head.Subject).MoneyAtRisk;
            Rows[place] = row;
            MoneyAtRisk[place] = money ?? Numbers.Unknown;
            Listed.Add(new ListedCase(this, place));
        }
    }

    public ScoreIndex Index { get; }

    public CaseHead[] Heads { get; }

    public LatestRow?[] Rows { get; }

    public double[] MoneyAtRisk { get; }

    /// <summary>Those that were asked for, in no order.</summary>
    public List<ListedCase> Listed { get; }
}
