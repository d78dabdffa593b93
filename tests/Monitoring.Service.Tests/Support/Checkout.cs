namespace Monitoring.Service.Tests.Support;

public static class Checkout
{
    /// <summary>A path under the repository's root.</summary>
    public static string PathOf(params string[] parts)
    {
        var root = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(root.FullName, "Monitoring.sln")))
            root = root.Parent ?? throw new DirectoryNotFoundException("The tests are not under the repository.");
        return Path.Combine([root.FullName, .. parts]);
    }
}
