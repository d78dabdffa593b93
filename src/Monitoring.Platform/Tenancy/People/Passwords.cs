using Marten;
using Microsoft.AspNetCore.Identity;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Tenancy.People;

public sealed class Passwords(UserManager<Person> users, Sessions sessions, IDocumentStore store)
{
    public const int MinLength = 12;
    private const int MaxLength = 256;

    // One answer for every cause, so that it tells nobody who has an account.
    private static readonly Failure Wrong = new(
        StatusCodes.Status401Unauthorized, "The e-mail address or the password is wrong. Five failures lock an account for 15 minutes.");

    public async Task<Answer<BrowserSession>> SignInAsync(string? email, string? password, CancellationToken cancellation)
    {
        if (Person.EmailOf(email) is not { } address)
            return Wrong;
        await using var turn = await LockAsync(store, address, cancellation);
        return await CheckAsync(address, password) is { } person ? await sessions.StartAsync(person, cancellation) : Wrong;
    }

    /// <summary>Ends all the person's sessions, and starts a new one.</summary>
    public async Task<Answer<BrowserSession>> ChangeAsync(string email, string? current, string? next, CancellationToken cancellation)
    {
        if (Fault(next) is { } fault)
            return fault;
        await using var turn = await LockAsync(store, email, cancellation);
        if (await CheckAsync(email, current) is not { } person)
            return Failure.Invalid("current", "The current password is wrong.");

        await using var session = store.PlatformSession();
        Replace(session, person, next!);
        await session.SaveChangesAsync(cancellation);
        return await sessions.StartAsync(person, cancellation);
    }

    /// <summary>Changes to one person take turns, or guesses made together would count as one failure.</summary>
    internal static Task<DatabaseLock> LockAsync(IDocumentStore store, string email, CancellationToken cancellation) =>
        DatabaseLock.TakeAsync(store, $"person:{email}", cancellation);

    internal static Failure? Fault(string? password) => password is { Length: >= MinLength and <= MaxLength }
        ? null
        : Failure.Invalid("password", "A password must have from 12 to 256 characters.");

    /// <summary>Whoever knew the old password is signed out.</summary>
    internal void Replace(IDocumentSession session, Person person, string password)
    {
        (person.PasswordHash, person.FailedAttempts, person.LockedUntil) = (users.PasswordHasher.HashPassword(person, password), 0, null);
        session.Store(person);
        session.DeleteWhere<BrowserSession>(open => open.Person == person.Id);
    }

    private async Task<Person?> CheckAsync(string email, string? password)
    {
        if (await users.FindByNameAsync(email) is not { PasswordHash: not null } person || await users.IsLockedOutAsync(person))
        {
            // Takes as long as a real check.
            users.PasswordHasher.HashPassword(new() { Email = email, Name = email }, "");
            return null;
        }

        var right = await users.CheckPasswordAsync(person, password ?? "");
        await (right ? users.ResetAccessFailedCountAsync(person) : users.AccessFailedAsync(person));
        return right ? person : null;
    }
}
