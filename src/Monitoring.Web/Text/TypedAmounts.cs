using System.Text.Json;
using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Web.Text;

internal static class TypedAmounts
{
    /// <summary>Amounts by item, as the platform takes them. An empty field is null: not given, and never 0.</summary>
    public static Answer<Dictionary<string, JsonElement>> Read(IReadOnlyDictionary<string, string?> typed)
    {
        var unreadable = typed.Where(field => !string.IsNullOrWhiteSpace(field.Value) && Show.Read(field.Value) is null).ToList();
        if (unreadable.Count > 0)
            return Failure.Invalid(unreadable.ConvertAll(field => NotANumber(Names.Of(field.Key), field.Value)));
        return typed.ToDictionary(field => field.Key, field => JsonSerializer.SerializeToElement(Show.Read(field.Value)));
    }

    public static Finding NotANumber(string name, string? text) => new(
        Severity.Refused, Messages.Own, T("{0}: “{1}” is not a number. Write it like {2}.", name, text, Show.Typed(-1234.5m)));
}
