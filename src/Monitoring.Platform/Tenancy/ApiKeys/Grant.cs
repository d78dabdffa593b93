using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Tenancy.ApiKeys;

/// <summary>What a key or a person is allowed within a tenant.</summary>
/// <param name="Enterprises">Null unless the role is that of a submitter.</param>
internal sealed record Grant(Role Role, string[]? Enterprises)
{
    public static Answer<Grant> Read(string? word, string[]? codes)
    {
        if (Enum.GetValues<Role>().Cast<Role?>().FirstOrDefault(role => role?.Word() == word) is not ({ } role and not Role.Operator))
            return Failure.Invalid("role", "role must be admin, analyst, viewer or submitter.");
        var fault = (role, codes) switch
        {
            (Role.Submitter, null or []) => "A submitter needs enterprises: the codes that it may file for.",
            (not Role.Submitter, [_, ..]) => "Only a submitter is limited to enterprises; other roles see them all.",
            _ => codes?.Select(Labels.CheckCode).FirstOrDefault(finding => finding is not null)?.Message,
        };
        return fault is null ? new Grant(role, role == Role.Submitter ? codes : null) : Failure.Invalid("enterprises", fault);
    }
}
