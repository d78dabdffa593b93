namespace Monitoring.Platform.Core.Storage;

/// <summary>Who caused an event. The name is kept as it then was, since the key or the person may later be gone.</summary>
public sealed record Author(string Id, string Name);

/// <summary>What every event carries. Stored names and shapes are a released format: add to them, and never rename.</summary>
public abstract record Recorded
{
    public required Author By { get; init; }

    /// <summary>The import that brought it, if any.</summary>
    public Guid? Import { get; init; }
}
