using Monitoring.Analysis.Groups;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Filings.Groups;
using Monitoring.Web.Text;

namespace Monitoring.Web.Groups;

/// <summary>A quarter's eliminations as their form has them.</summary>
/// <param name="currency">The tenant's.</param>
public sealed class EliminationsDraft(string currency)
{
    private EliminationsView? basis;

    public List<EntryDraft> Rows { get; } = [];

    /// <summary>The one that is being typed, and is not yet among the rows.</summary>
    public EntryDraft Next { get; } = new();

    public bool IsEdited => basis is not null && !Rows.Select(row => row.ToEntry(currency)).SequenceEqual(basis.Entries);

    /// <summary>Takes up what is stored, unless that would overwrite an edit.</summary>
    public void Follow(EliminationsView stored)
    {
        if (basis is null || (stored.Version > basis.Version && !IsEdited))
            Fill(stored);
    }

    public void Fill(EliminationsView stored)
    {
        basis = stored;
        Replace(stored.Entries);
    }

    /// <summary>The form may have been edited while it was being saved. Its next save must then build on this one.</summary>
    public void BuildOn(EliminationsView saved) => basis = saved;

    public void Replace(IEnumerable<Elimination> entries)
    {
        Rows.Clear();
        Rows.AddRange(entries.Select(EntryDraft.Of));
    }

    /// <summary>Moves <see cref="Next"/> to the rows. Its kind and members stay, since the next one often shares them.</summary>
    /// <returns>Why it cannot be moved, or null.</returns>
    public Failure? AddNext()
    {
        if (Next.From is null || Next.To is null)
            return Messages.Refusal(T("Choose the two members."));
        if (Next.AmountFault(currency) is { } fault)
            return Messages.Refusal(fault);

        Rows.Add(EntryDraft.Of(Next.ToEntry(currency)!));
        Next.Amount = null;
        return null;
    }

    /// <summary>What is wrong with each row that has a fault, by the members' statements as they now are.</summary>
    public Dictionary<EntryDraft, string> Faults(ShownGroup group)
    {
        var byIsRead = Rows.ToLookup(row => row.AmountFault(currency) is null);
        var faults = byIsRead[false].ToDictionary(row => row, row => row.AmountFault(currency)!);

        var read = byIsRead[true].ToList();
        foreach (var fault in group.Report.Accounts.Check(group.Period, read.ConvertAll(row => row.ToEntry(currency)!)))
            faults[read[fault.Index]] = Sentences.Of(fault.Message);
        return faults;
    }

    public Answer<EliminationsBody> ToCommand()
    {
        var entries = new List<EliminationBody?>();
        foreach (var row in Rows)
        {
            if (row.AmountFault(currency) is { } fault)
                return Messages.Refusal(fault);
            entries.Add(EliminationBody.Of(row.ToEntry(currency)!));
        }

        return new EliminationsBody(entries, basis?.Version);
    }
}

/// <summary>One row of an <see cref="EliminationsDraft"/>.</summary>
public sealed class EntryDraft
{
    public EliminationKind Kind { get; set; }

    public string? From { get; set; }

    public string? To { get; set; }

    /// <summary>As typed.</summary>
    public string? Amount { get; set; }

    public static EntryDraft Of(Elimination entry) =>
        new() { Kind = entry.Kind, From = entry.From, To = entry.To, Amount = TypedAmounts.Write(entry.Amount) };

    public string? AmountFault(string currency) =>
        string.IsNullOrWhiteSpace(Amount) ? T("Enter the amount.") : TypedAmounts.FaultOf(Amount, new AmountStyle(Currency: currency));

    /// <summary>Null if it is not complete, or its amount cannot be read.</summary>
    public Elimination? ToEntry(string currency)
    {
        if (From is null || To is null || AmountFault(currency) is not null)
            return null;
        return new Elimination(Kind, From, To, TypedAmounts.NumberOf(Amount, new AmountStyle(Currency: currency))!.Value);
    }
}
