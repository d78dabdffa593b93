namespace Monitoring.Platform.Core.Configuration;

/// <summary>Stops the start because a setting is wrong.</summary>
public sealed class SettingException(string message) : Exception(message)
{
    /// <param name="key">Its path under <c>Monitoring</c>, such as <c>Smtp:Port</c>.</param>
    /// <param name="expected">Completes the sentence "… must be".</param>
    public SettingException(string key, string expected) : this(Describe(key, expected))
    {
    }

    /// <summary>Names the setting as the environment spells it.</summary>
    internal static string Describe(string key, string expected) =>
        $"{Settings.Root}__{key.Replace(":", "__", StringComparison.Ordinal)} must be {expected}.";
}
