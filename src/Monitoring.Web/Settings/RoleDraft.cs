using Monitoring.Platform.Core.Access;
using Monitoring.Web.Text;

namespace Monitoring.Web.Settings;

/// <summary>A role as it is being chosen.</summary>
public sealed class RoleDraft
{
    public string? Role { get; set; } = "viewer";

    public IReadOnlyList<string> Codes { get; set; } = [];

    public string[]? Enterprises => Role == "submitter" ? [.. Codes] : null;

    public static string WordOf(Role role) => role.ToString().ToLowerInvariant();

    public static string Describe(Role role, string[]? enterprises) =>
        enterprises is null ? Names.Role(role) : $"{Names.Role(role)}: {string.Join(", ", enterprises)}";
}
