using System.Reflection;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http.Metadata;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Core.Access;

/// <summary>
/// The parameter through which a command or query learns who is asking. Its type states the permission that the command needs, and
/// nothing else states it: the command cannot reach its caller, and so its tenant, without <see cref="Check"/>, whether a route or a
/// page called it. A route also reads the permission from here, to refuse before it reads a body, and to list its roles in OpenAPI.
/// </summary>
/// <typeparam name="TPermission">One of the types in <see cref="Can"/>.</typeparam>
public sealed class Requires<TPermission> : IBindableFromHttpContext<Requires<TPermission>>, IEndpointParameterMetadataProvider
    where TPermission : IPermission
{
    private readonly Caller caller;

    private Requires(Caller caller) => this.caller = caller;

    /// <summary>Anyone may ask, so this conversion checks nothing.</summary>
    public static implicit operator Requires<TPermission>(Caller caller) => new(caller);

    static ValueTask<Requires<TPermission>?> IBindableFromHttpContext<Requires<TPermission>>.BindAsync(
        HttpContext context, ParameterInfo parameter)
    {
        var caller = context.Features.Get<Caller>();
        return ValueTask.FromResult(caller is null ? null : new Requires<TPermission>(caller));
    }

    static void IEndpointParameterMetadataProvider.PopulateMetadata(ParameterInfo parameter, EndpointBuilder builder) =>
        builder.Metadata.Add(new AuthorizeAttribute(TPermission.Value.ToString()));

    /// <summary>Gives the caller, if its role has the permission.</summary>
    /// <exception cref="FailureException">It does not. Routes and pages show this as 403.</exception>
    internal Caller Check()
    {
        if (!caller.Role.Has(TPermission.Value))
            throw new FailureException(Permissions.Refusal);
        return caller;
    }
}
