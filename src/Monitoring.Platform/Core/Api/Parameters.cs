using System.Text.Json;

namespace Monitoring.Platform.Core.Api;

/// <summary>Reads what the framework's binding would get wrong, or refuse without saying why.</summary>
internal static class Parameters
{
    /// <summary>The word that JSON uses for the value.</summary>
    public static string Word<T>(this T value)
        where T : struct, Enum => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    public static T? Choice<T>(string name, string? word)
        where T : struct, Enum => string.IsNullOrEmpty(word)
        ? null
        : Enum.GetValues<T>().Cast<T?>().FirstOrDefault(value => word.Equals(value!.Value.Word(), StringComparison.OrdinalIgnoreCase))
            ?? throw new BadHttpRequestException($"{name} must be one of: {Words<T>()}.");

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
