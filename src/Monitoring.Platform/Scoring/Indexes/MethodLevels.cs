using Monitoring.Analysis.Methods;
using Monitoring.Analysis.Scoring;

namespace Monitoring.Platform.Scoring.Indexes;

/// <summary>Reads one method's levels from scores that have all the engine's methods.</summary>
/// <param name="method">Its place in <see cref="Engine.Methods"/>.</param>
internal sealed class MethodLevels(Engine engine, int method)
{
    private readonly int methods = engine.Methods.Count;

    /// <summary>By the numbers of <see cref="CohortScores.Grades"/>.</summary>
    private readonly Level?[] byGrade = [null, .. engine.Methods[method].Grades.Select(grade => grade.Level)];

    public Level? Of(CohortScores scores, int member) => byGrade[scores.Grades[(member * methods) + method]];
}
