using Monitoring.Analysis.Messages;

namespace Monitoring.Import;

/// <summary>Abandons a file from however deep in its parser. <see cref="Formats"/> turns it into a problem.</summary>
internal sealed class UnreadableFileException(string code, UserMessage message) : Exception(message.Text)
{
    public string Code { get; } = code;

    public UserMessage UserMessage { get; } = message;
}
