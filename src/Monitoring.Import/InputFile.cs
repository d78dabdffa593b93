namespace Monitoring.Import;

/// <param name="Name">What problems call it.</param>
/// <param name="Open">Gives a new seekable stream at its start, each time.</param>
public sealed record InputFile(string Name, Func<Stream> Open);
