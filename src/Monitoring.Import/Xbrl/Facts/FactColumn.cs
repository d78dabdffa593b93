namespace Monitoring.Import.Xbrl.Facts;

/// <summary>The facts of one filing for one period, like a column of a printed statement.</summary>
internal sealed class FactColumn
{
    private readonly Dictionary<string, Fact> facts = [];

    public IEnumerable<Fact> Facts => facts.Values;

    /// <summary>The first of these concepts that is tagged.</summary>
    public TaggedAmount? this[params ReadOnlySpan<string> concepts]
    {
        get
        {
            foreach (var concept in concepts)
            {
                if (facts.TryGetValue(concept, out var fact))
                    return new(fact.Value, [fact]);
            }

            return null;
        }
    }

    public void Add(Fact fact) => facts[fact.Concept] = facts.TryGetValue(fact.Concept, out var known) ? known.JoinedWith(fact) : fact;

    public void Replace(Fact fact) => facts[fact.Concept] = fact;
}
