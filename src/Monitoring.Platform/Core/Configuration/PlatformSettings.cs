namespace Monitoring.Platform.Core.Configuration;

/// <summary>What the host must supply before the platform can start.</summary>
/// <param name="SingleNode">True if no other process can be using the database, so that no lock need be waited out.</param>
public sealed record PlatformSettings(string ConnectionString, string OperatorKey, bool SingleNode);
