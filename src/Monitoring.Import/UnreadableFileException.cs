namespace Monitoring.Import;

/// <summary>Abandons a file from however deep in its parser. <see cref="Formats"/> turns it into a problem.</summary>
internal sealed class UnreadableFileException(string code, string message) : Exception(message)
{
    public string Code { get; } = code;
}
