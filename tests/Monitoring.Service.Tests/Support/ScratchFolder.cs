using Monitoring.Host.Database;

namespace Monitoring.Service.Tests.Support;

/// <summary>A temporary folder that the database's user can reach when the tests run as root.</summary>
public sealed class ScratchFolder : IDisposable
{
    public ScratchFolder() => DataDirectory.Create(Path);

    public string Path { get; } = System.IO.Path.Combine(System.IO.Path.GetTempPath(), $"monitoring-test-{Guid.NewGuid():N}");

    public string this[string name] => System.IO.Path.Combine(Path, name);

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
