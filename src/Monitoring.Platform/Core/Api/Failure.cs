using Monitoring.Analysis.Statements;

namespace Monitoring.Platform.Core.Api;

/// <summary>Why a request was not carried out. Over HTTP it is an RFC 9457 problem.</summary>
/// <param name="Problems">Each field at fault.</param>
public sealed record Failure(int Status, string Detail, IReadOnlyList<Finding>? Problems = null) : IResult
{
    public static Failure NotFound(string detail) => new(StatusCodes.Status404NotFound, detail);

    public static Failure Forbidden(string detail) => new(StatusCodes.Status403Forbidden, detail);

    public static Failure Conflict(string detail) => new(StatusCodes.Status409Conflict, detail);

    public static Failure Invalid(string field, string message) => Invalid([new Finding(Severity.Refused, "invalid", message, field)]);

    public static Failure Invalid(IReadOnlyList<Finding> problems) =>
        new(StatusCodes.Status422UnprocessableEntity, string.Join(' ', problems.Take(10).Select(problem => problem.Message)), problems);

    /// <summary>For an error that a request or an outage can cause. Null for one that is a fault of ours.</summary>
    public static Failure? From(Exception error) => ProblemAnswers.FailureOf(error);

    public Task ExecuteAsync(HttpContext httpContext)
    {
        if (Status == StatusCodes.Status503ServiceUnavailable)
            httpContext.Response.Headers.RetryAfter = "5";
        if (PlainPage.IsWantedBy(httpContext.Request))
            return PlainPage.Of(Detail, status: Status).ExecuteAsync(httpContext);
        var extensions = Problems is null ? null : new Dictionary<string, object?> { ["problems"] = Problems };
        return TypedResults.Problem(Detail, statusCode: Status, extensions: extensions).ExecuteAsync(httpContext);
    }
}
