namespace Monitoring.Platform.Core.Configuration;

/// <summary>
/// Marks a class of options, whose every settable property is a setting. A validation's error message completes the sentence
/// "Monitoring__Section__Property must be …".
/// </summary>
/// <param name="path">Under <c>Monitoring</c>; empty for the top. A <c>*</c> stands for a name that the operator chooses.</param>
[AttributeUsage(AttributeTargets.Class)]
public sealed class SettingsSectionAttribute(string path) : Attribute
{
    public string Path { get; } = path;
}
