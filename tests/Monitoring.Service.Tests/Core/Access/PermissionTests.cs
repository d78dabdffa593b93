using System.Reflection;
using System.Runtime.CompilerServices;
using Marten;
using Monitoring.Platform;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Service.Tests.Core.Access;

/// <summary>Pages call commands and queries in process, where no route guards them. So each must guard itself.</summary>
public sealed class PermissionTests
{
    private const BindingFlags Declared = BindingFlags.Public | BindingFlags.Static | BindingFlags.Instance | BindingFlags.DeclaredOnly;

    /// <summary>These take a caller or the store, but neither show nor change a tenant's data.</summary>
    private static readonly string[] Unguarded = ["PlacementCheck.VerifyAsync"];

    private static readonly MethodInfo[] PublicMethods =
    [
        .. typeof(PlatformSetup).Assembly.GetExportedTypes()
            .SelectMany(type => type.GetMethods(Declared))
            .Where(method => !method.IsSpecialName && method.Name is not ("Equals" or "Deconstruct")),
    ];

    [Fact]
    public void No_public_method_takes_a_caller_or_the_store_without_requiring_a_permission()
    {
        var unguarded =
            from method in PublicMethods
            let types = method.GetParameters().Select(parameter => parameter.ParameterType)
            where types.Contains(typeof(Caller)) || (types.Contains(typeof(IDocumentStore)) && !types.Any(IsRequirement))
            select NameOf(method);
        Assert.Equal(Unguarded, unguarded);
    }

    /// <summary>Every other argument is null, so a command that did anything before its check would throw something else.</summary>
    [Fact]
    public async Task Every_command_and_query_refuses_each_role_that_lacks_its_permission_before_doing_anything()
    {
        var commands = PublicMethods.Where(method => RequirementOf(method) is not null).ToList();
        Assert.True(commands.Count > 80, $"Only {commands.Count} were found.");

        foreach (var command in commands)
        {
            var permission = Enum.Parse<Permission>(RequirementOf(command)!.GenericTypeArguments[0].Name);
            foreach (var role in Enum.GetValues<Role>().Where(role => !role.Has(permission)))
            {
                var error = await Record.ExceptionAsync(() => CallAsync(command, new Caller("tenant", new("id", "name"), role)));
                Assert.Equal((NameOf(command), role, 403), (NameOf(command), role, (error as FailureException)?.Failure.Status));
            }
        }
    }

    private static string NameOf(MethodInfo method) => $"{method.DeclaringType!.Name}.{method.Name}";

    private static bool IsRequirement(Type type) => type.IsGenericType && type.GetGenericTypeDefinition() == typeof(Requires<>);

    private static Type? RequirementOf(MethodInfo method) =>
        method.GetParameters().Select(parameter => parameter.ParameterType).SingleOrDefault(IsRequirement);

    private static async Task CallAsync(MethodInfo command, Caller caller)
    {
        var access = RequirementOf(command)!.GetMethod("op_Implicit")!.Invoke(null, [caller]);
        var arguments = command.GetParameters().Select(parameter => IsRequirement(parameter.ParameterType) ? access : null);
        var target = command.IsStatic ? null : RuntimeHelpers.GetUninitializedObject(command.DeclaringType!);
        if (command.Invoke(target, BindingFlags.DoNotWrapExceptions, null, [.. arguments], null) is Task running)
            await running;
    }
}
