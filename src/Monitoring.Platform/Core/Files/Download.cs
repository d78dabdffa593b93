namespace Monitoring.Platform.Core.Files;

/// <summary>A file that is written as it is sent. A route returns it, and a page can write it to any stream.</summary>
/// <param name="Name">In plain ASCII.</param>
public sealed record Download(string Name, string ContentType, Func<Stream, CancellationToken, Task> WriteAsync) : IResult
{
    public async Task ExecuteAsync(HttpContext httpContext)
    {
        httpContext.Response.ContentType = ContentType;
        httpContext.Response.Headers.ContentDisposition = $"attachment; filename={Name}";

        // Unlike the body itself, this takes the few synchronous writes that closing a zip makes.
        await WriteAsync(httpContext.Response.BodyWriter.AsStream(leaveOpen: true), httpContext.RequestAborted);
    }
}
