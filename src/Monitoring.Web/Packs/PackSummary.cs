using Monitoring.Analysis.Covenants;
using Monitoring.Analysis.Methods;
using Monitoring.Platform.Filings.Proposals;
using Monitoring.Platform.Reports.Packs;
using Monitoring.Web.Groups;
using Monitoring.Web.Text;

namespace Monitoring.Web.Packs;

/// <summary>What the board should look at first, in a few sentences. The first page and the e-mail both carry them.</summary>
internal static class PackSummary
{
    public static List<string> Points(BoardPack pack)
    {
        IEnumerable<string> Members(Func<PackMember, bool> isWanted) => pack.Members.Where(isWanted).Select(member => member.Subject.Name);

        IEnumerable<string> Covenants(CovenantState state) => pack.Covenants
            .Where(line => line.Result.State == state)
            .Select(line => line.Borrower.Code is null ? line.Covenant.Name : $"{line.Covenant.Name} ({line.Borrower.Name})");

        var downgraded = pack.MovesInYear.Where(each => each.Subject.Code is not null && each.Move.Points < 0);
        var withoutRate = pack.Gaps.Select(gap => gap.Currency).OfType<string>();
        string?[] points =
        [
            Naming(Members(member => member.Risk is null), names => T("No statement for the quarter: {0}.", names)),
            Naming(withoutRate, names => T("An exchange rate is missing: {0}.", names)),
            Naming(Covenants(CovenantState.Breached), names => T("Covenants breached: {0}.", names)),
            Naming(Covenants(CovenantState.Waived), names => T("Covenants breached, with a waiver: {0}.", names)),
            Naming(Covenants(CovenantState.Near), names => T("Covenants near their bound: {0}.", names)),
            Naming(Covenants(CovenantState.Untestable), names => T("Covenants that cannot be tested: {0}.", names)),
            Naming(Members(member => member.Risk?.Rating.Level == Level.Crisis), names => T("Members in crisis: {0}.", names)),
            Naming(downgraded.Select(each => each.Subject.Name), names => T("A lower grade than a year before: {0}.", names)),
            Naming(Members(member => member.Flags.Count > 0), names => T("Figures in doubt: {0}.", names)),
            Naming(Members(IsPending), names => T("A filing waits for approval, and is not counted: {0}.", names)),
            .. GroupText.Warnings(pack.Caveats),
            pack.Cases.Count == 0 ? null : T("Open cases: {0}, of which overdue: {1}.", pack.Cases.Count, pack.Cases.Count(IsOverdue)),
        ];

        var found = points.OfType<string>().ToList();
        return found.Count > 0 ? found : [T("No member is missing, flagged or in crisis, and no case is open.")];
    }

    private static bool IsPending(PackMember member) => member.Filing.Proposal == ProposalStatus.Pending;

    private static bool IsOverdue(PackCase open) => open.IsOverdue;

    /// <summary>Null if there is nobody to name.</summary>
    private static string? Naming(IEnumerable<string> names, Func<string, string> sentence) =>
        Sentences.FirstFew(names) is { Length: > 0 } list ? sentence(list) : null;
}
