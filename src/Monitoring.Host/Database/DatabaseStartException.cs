namespace Monitoring.Host.Database;

/// <summary>The embedded database cannot run. The message is one line, written for the user.</summary>
public sealed class DatabaseStartException(string message, Exception? cause = null) : Exception(message.ReplaceLineEndings(" "), cause);
