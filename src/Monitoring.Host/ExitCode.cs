namespace Monitoring.Host;

internal static class ExitCode
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int WrongUsage = 2;

    /// <summary>Done, but some statements or files were refused.</summary>
    public const int SomeRefused = 3;
}
