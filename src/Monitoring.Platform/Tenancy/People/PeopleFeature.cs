using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.Configuration;
using Monitoring.Platform.Core;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Tenancy.ApiKeys;
using Npgsql;

namespace Monitoring.Platform.Tenancy.People;

internal sealed class PeopleFeature : Feature
{
    public override void AddServices(IServiceCollection services, IConfiguration configuration)
    {
        services.AddSingleton<Sessions>().AddScoped<Passwords>().AddScoped<InvitationAcceptance>();
        services.AddScoped<ILookupNormalizer, LowerCaseNames>();
        services.AddSingleton<ICallerSource, PersonCallers>().AddSingleton<PasswordWork>().AddHttpContextAccessor();
        services.AddIdentityCore<Person>(identity =>
        {
            identity.User.AllowedUserNameCharacters = "";
            identity.Lockout.MaxFailedAccessAttempts = 5;
            identity.Lockout.DefaultLockoutTimeSpan = TimeSpan.FromMinutes(15);
        }).AddUserStore<PersonStore>();

        services.AddDataProtection().SetApplicationName("monitoring");
        services.AddOptions<KeyManagementOptions>()
            .Configure<NpgsqlDataSource>((keys, database) => keys.XmlRepository = new KeyRing(database));

        // It warns that keys are stored as they are. Whoever can read them can already read all that they guard.
        services.AddLogging(logging => logging.AddFilter(typeof(XmlKeyManager).FullName, LogLevel.Error));
    }

    public override void AddStorage(Marten.StoreOptions store, IServiceProvider services)
    {
        store.Schema.For<Person>().DocumentAlias("person").UniqueIndex(person => person.Email).Index(person => person.Login!);
        store.Schema.For<Membership>().DocumentAlias("membership").Index(member => member.Person).Index(member => member.Tenant);
        store.Schema.For<Invitation>().DocumentAlias("invitation").UniqueIndex(invitation => invitation.Hash);
        store.Schema.For<BrowserSession>().DocumentAlias("browser_session");
        store.AddTable(KeyRing.Table, ["id uuid"], "element text");
    }

    public override void AddRoutes(IEndpointRouteBuilder api)
    {
        const int created = StatusCodes.Status201Created;
        var routes = api.MapGroup("").WithTags("People");
        routes.MapGet("/people", Members.ListAsync).WithSummary("List the tenant's people");
        routes.MapPut("/people/{id:guid}", Members.ChangeAsync).WithSummary("Change a person's role");
        routes.MapDelete("/people/{id:guid}", Members.RemoveAsync).WithSummary("Remove a person, at once");
        routes.MapPost("/invitations", Invitations.CreateAsync).WithSummary("Invite a person").Answers(created);
        routes.MapGet("/invitations", Invitations.ListAsync).WithSummary("List open invitations");
        routes.MapDelete("/invitations/{id:guid}", Invitations.RevokeAsync).WithSummary("Revoke an invitation");
        routes.MapPost("/tenants/{id}/invitations", Invitations.InviteAdminAsync).WithSummary("Invite an admin")
            .Answers(created);
        routes.MapPost("/password-resets", Invitations.ResetPasswordAsync).WithSummary("Make a link that sets a new password")
            .Answers(created);
    }
}
