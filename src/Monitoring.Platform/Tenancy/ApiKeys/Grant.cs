using Monitoring.Analysis.Statements;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Tenancy.ApiKeys;

/// <summary>What a key or a person is allowed within a tenant.</summary>
/// <param name="Enterprises">Null unless the role is that of a submitter.</param>
internal sealed record Grant(Role Role, string[]? Enterprises)
{
    /// <param name="word">The role as JSON spells it.</param>
    public static Answer<Grant> Read(string? word, string[]? codes)
    {
        var tenantRoles = Enum.GetValues<Role>().Where(role => role != Role.Operator);
        if (tenantRoles.Where(role => role.Word() == word).ToList() is not [var role])
            return Failure.Invalid("role", "role-unknown", "role must be admin, analyst, viewer or submitter.");

        if (role == Role.Submitter)
            return ForSubmitter(codes);
        if (codes is [_, ..])
        {
            return Failure.Invalid(
                "enterprises", "role-takes-no-enterprises", "Only a submitter is limited to enterprises; other roles see them all.");
        }
        return new Grant(role, Enterprises: null);
    }

    private static Answer<Grant> ForSubmitter(string[]? codes)
    {
        if (codes is null or [])
        {
            return Failure.Invalid(
                "enterprises", "submitter-needs-enterprises", "A submitter needs enterprises: the codes that it may file for.");
        }
        if (codes.Length > BodyLimits.MaxEntries)
            return BodyLimits.TooManyEntries("enterprises");
        if (codes.Select(Labels.CheckCode).FirstOrDefault(finding => finding is not null) is { } badCode)
            return Failure.Invalid("enterprises", badCode.UserMessage!);
        return new Grant(Role.Submitter, codes);
    }
}
