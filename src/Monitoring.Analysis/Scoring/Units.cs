using Monitoring.Analysis.Figures;
using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Policies;
using Monitoring.Analysis.Ratios;
using Monitoring.Analysis.Warning;

namespace Monitoring.Analysis.Scoring;

/// <summary>
/// Finds a declared unit for those who hold only ids, as a stored alert does. An id that this release does not know has
/// <see cref="Unit.Number"/>.
/// </summary>
public static class Units
{
    private static readonly Dictionary<string, Method> BuiltIn = Method.BuiltInFor(Policy.Default).ToDictionary(method => method.Id);

    /// <summary>The unit of a ratio, an item, a derived figure or a built-in method's score.</summary>
    public static Unit Of(string id) =>
        Ratio.Find(id)?.Unit ?? Figure.Find(id)?.Unit ?? (BuiltIn.ContainsKey(id) ? Unit.Score : Unit.Number);

    /// <summary>
    /// The unit of a method's part. The parts of a tenant's own method are the terms <c>x1</c>, <c>x2</c> and so on. They are
    /// plain numbers in every method, so the answer holds after the policy changes, and when a built-in method has the same id.
    /// </summary>
    public static Unit Of(string method, string part)
    {
        if (method == EarlyWarning.MethodId)
            return WarningInput.UnitOf(part);
        return BuiltIn.TryGetValue(method, out var builtIn) ? builtIn.UnitOf(part) : Unit.Number;
    }
}
