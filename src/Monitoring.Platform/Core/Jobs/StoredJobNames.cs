using System.Reflection;
using Hangfire.Common;

namespace Monitoring.Platform.Core.Jobs;

/// <summary>
/// The names under which Hangfire stores our jobs. Left to itself it stores a class's full name, so moving the class would fail the
/// jobs that are waiting, and those that nodes of the release before are still scheduling.
/// </summary>
internal static class StoredJobNames
{
    private static readonly Lazy<Dictionary<string, Type>> TypesByName = new(FindJobs);

    public static string NameOf(Type type) =>
        type.GetCustomAttribute<StoredJobNameAttribute>()?.Name ?? TypeHelper.SimpleAssemblyTypeSerializer(type);

    public static Type TypeOf(string name) =>
        TypesByName.Value.GetValueOrDefault(name) ?? TypeHelper.DefaultTypeResolver(name);

    private static Dictionary<string, Type> FindJobs() =>
        typeof(StoredJobNames).Assembly.GetTypes()
            .Where(type => type.IsDefined(typeof(StoredJobNameAttribute), inherit: false))
            .ToDictionary(NameOf);
}

/// <summary>Gives a job the name that Hangfire stores. It is part of the released format, and must never change.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class StoredJobNameAttribute(string name) : Attribute
{
    public string Name { get; } = name;
}
