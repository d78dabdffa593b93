namespace Monitoring.Platform.Core.Access;

public enum Role
{
    Admin,
    Analyst,
    Viewer,

    /// <summary>Files for, and sees, only the enterprises listed for it.</summary>
    Submitter,

    /// <summary>Runs the installation. Belongs to no tenant.</summary>
    Operator,
}
