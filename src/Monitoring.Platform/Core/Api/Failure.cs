using System.Diagnostics.CodeAnalysis;
using Monitoring.Analysis.Messages;
using Monitoring.Analysis.Statements;

namespace Monitoring.Platform.Core.Api;

/// <summary>Why a request was not carried out. Over HTTP it is an RFC 9457 problem, and a page words it in the reader's language.</summary>
public sealed record Failure : IResult
{
    private const int ProblemsInDetail = 10;

    // A message may quote what was sent, so these keep an answer short whatever that was.
    private const int ProblemsInAnswer = 100;
    private const int MaxDetailLength = 4_000;
    private const int MaxMessageLength = 2_000;
    private const int MaxValueLength = 300;

    public Failure(int status, UserMessage message)
    {
        Status = status;
        Detail = message.Text;
        UserMessage = message;
    }

    private Failure(IReadOnlyList<Finding> problems)
    {
        Status = StatusCodes.Status422UnprocessableEntity;
        Detail = string.Join(' ', problems.Take(ProblemsInDetail).Select(problem => problem.Message));
        Problems = problems;
    }

    public int Status { get; }

    /// <summary>The cause in English.</summary>
    public string Detail { get; }

    /// <summary>The cause as a code and arguments. Null if each of the <see cref="Problems"/> has its own.</summary>
    public UserMessage? UserMessage { get; }

    /// <summary>Each field that is at fault.</summary>
    public IReadOnlyList<Finding>? Problems { get; }

    /// <summary>Further members of the problem, for programs.</summary>
    internal IReadOnlyDictionary<string, object?>? Extensions { get; init; }

    public static Failure BadRequest(string code, MessageTemplate english) =>
        new(StatusCodes.Status400BadRequest, UserMessage.Of(code, english));

    public static Failure Forbidden(string code, MessageTemplate english) =>
        new(StatusCodes.Status403Forbidden, UserMessage.Of(code, english));

    public static Failure NotFound(string code, MessageTemplate english) =>
        new(StatusCodes.Status404NotFound, UserMessage.Of(code, english));

    public static Failure Conflict(string code, MessageTemplate english) =>
        new(StatusCodes.Status409Conflict, UserMessage.Of(code, english));

    public static Failure Invalid(string field, string code, MessageTemplate english) =>
        Invalid(field, UserMessage.Of(code, english));

    public static Failure Invalid(string field, UserMessage message) =>
        Invalid([new Finding(Severity.Refused, "invalid", message, field)]);

    public static Failure Invalid(IReadOnlyList<Finding> problems) => new(problems);

    /// <summary>The failure for an error that a request or an outage can cause. Null for an error that is a fault of ours.</summary>
    public static Failure? From(Exception error) => ProblemAnswers.FailureOf(error);

    public Task ExecuteAsync(HttpContext httpContext)
    {
        if (Status == StatusCodes.Status503ServiceUnavailable)
            httpContext.Response.Headers.RetryAfter = "5";
        if (Status == StatusCodes.Status429TooManyRequests)
            httpContext.Response.Headers.RetryAfter = "1";

        var detail = Shorten(Detail, MaxDetailLength);
        if (PlainPage.IsWantedBy(httpContext.Request))
            return PlainPage.Of(detail, status: Status).ExecuteAsync(httpContext);

        var extensions = Extensions?.ToDictionary() ?? [];
        if (Problems is not null)
            extensions["problems"] = Problems.Take(ProblemsInAnswer).Select(Shorten).ToList();
        return TypedResults.Problem(detail, statusCode: Status, extensions: extensions).ExecuteAsync(httpContext);
    }

    private static Finding Shorten(Finding problem) => problem with
    {
        Message = Shorten(problem.Message, MaxMessageLength),
        Field = Shorten(problem.Field, MaxValueLength),
        Value = Shorten(problem.Value, MaxValueLength),
    };

    /// <summary>Cuts out the middle, because the cause is often stated after the value. It never splits a surrogate pair.</summary>
    [return: NotNullIfNotNull(nameof(text))]
    private static string? Shorten(string? text, int maxLength)
    {
        if (text is null || text.Length <= maxLength)
            return text;

        var start = text[..(maxLength / 2)];
        var end = text[^(maxLength / 2)..];
        if (char.IsHighSurrogate(start[^1]))
            start = start[..^1];
        if (char.IsLowSurrogate(end[0]))
            end = end[1..];
        return $"{start}…{end}";
    }
}
