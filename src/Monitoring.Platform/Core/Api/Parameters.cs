using System.Text.Json;

namespace Monitoring.Platform.Core.Api;

/// <summary>Reads what the framework's binding would get wrong, or refuse without saying why.</summary>
public static class Parameters
{
    /// <summary>The word that JSON uses for the value.</summary>
    public static string Word<T>(this T value)
        where T : struct, Enum => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    /// <summary>Reads a parameter that takes one of an enumeration's words, in any letter case. Null if it is not given.</summary>
    /// <exception cref="FailureException">It is none of them.</exception>
    public static T? Choice<T>(string name, string? word)
        where T : struct, Enum
    {
        if (string.IsNullOrEmpty(word))
            return null;

        foreach (var value in Enum.GetValues<T>())
        {
            if (word.Equals(value.Word(), StringComparison.OrdinalIgnoreCase))
                return value;
        }
        throw new FailureException(Failure.BadRequest("parameter-not-a-choice", $"{name} must be one of: {Words<T>()}."));
    }

    public static string Words<T>()
        where T : struct, Enum => string.Join(", ", Enum.GetValues<T>().Select(Word));

    /// <summary>Routing decodes everything in a path but the slash, which enterprise codes and sectors may hold.</summary>
    public static Task RestoreSlashes(HttpContext context, RequestDelegate next)
    {
        foreach (var (name, value) in context.Request.RouteValues.ToArray())
        {
            if (value is string text && text.Contains("%2F", StringComparison.OrdinalIgnoreCase))
                context.Request.RouteValues[name] = text.Replace("%2F", "/", StringComparison.OrdinalIgnoreCase);
        }

        return next(context);
    }
}
