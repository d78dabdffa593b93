using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Core.Access;

public enum Permission
{
    /// <summary>See the enterprises that the caller may see.</summary>
    Read,

    /// <summary>See what describes or names other enterprises.</summary>
    ReadPeers,

    /// <summary>Submit and withdraw statements.</summary>
    File,

    /// <summary>Change enterprises and alerts.</summary>
    Analyse,

    /// <summary>Change access and policy.</summary>
    Administer,

    /// <summary>Manage tenants and the installation.</summary>
    Operate,
}

public static class Permissions
{
    public static Failure Refusal { get; } = Failure.Forbidden("role-not-allowed", "Your role may not do that.");

    public static bool Has(this Role role, Permission permission) => role switch
    {
        Role.Admin => permission is not Permission.Operate,
        Role.Analyst => permission is Permission.Read or Permission.ReadPeers or Permission.File or Permission.Analyse,
        Role.Viewer => permission is Permission.Read or Permission.ReadPeers,
        Role.Submitter => permission is Permission.Read or Permission.File,
        _ => permission is Permission.Operate,
    };

    /// <summary>The roles that have the permission.</summary>
    internal static IEnumerable<Role> Roles(this Permission permission) => Enum.GetValues<Role>().Where(role => role.Has(permission));
}
