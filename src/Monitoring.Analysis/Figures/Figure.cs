using Monitoring.Analysis.Statements;

namespace Monitoring.Analysis.Figures;

/// <summary>A named amount: a reported <see cref="Item"/>, or one <see cref="Derived"/> from items.</summary>
public abstract class Figure(int index, string id, string name) : Term(index)
{
    /// <summary>Its place in this build's arrays. Never stored: stored data names figures by <see cref="Id"/>.</summary>
    public int Index { get; } = index;

    public string Id { get; } = id;

    public string Name { get; } = name;

    /// <summary>True if it is measured over a span, false if at the period's end.</summary>
    public abstract bool IsFlow { get; }

    public virtual Unit Unit => Unit.Money;

    public static Figure? Find(string id) => (Figure?)Item.Find(id) ?? Derived.All.FirstOrDefault(figure => figure.Id == id);

    public sealed override decimal? ValueIn(FigureSet figures) => figures[this];

    public sealed override string ToString() => Id;
}
