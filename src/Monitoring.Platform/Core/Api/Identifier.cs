using System.Diagnostics.CodeAnalysis;
using System.Text.RegularExpressions;

namespace Monitoring.Platform.Core.Api;

/// <summary>The id of a tenant or a rule, which its maker chooses.</summary>
internal static partial class Identifier
{
    public static Failure Invalid { get; } = Failure.Invalid("id", "id-invalid", "id must be 1 to 63 of a-z, 0-9 and '-'.");

    public static bool IsValid([NotNullWhen(true)] string? id) => id is not null && Pattern().IsMatch(id);

    [GeneratedRegex(@"^[a-z0-9-]{1,63}\z")]
    private static partial Regex Pattern();
}
