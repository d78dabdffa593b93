using Marten;
using Microsoft.AspNetCore.Identity;
using Monitoring.Analysis.Messages;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Tenancy.People;

public sealed class Passwords(UserManager<Person> users, Sessions sessions, IDocumentStore store)
{
    public const int MinLength = 12;
    private const int MaxLength = 256;

    // One answer for every cause, so that it tells nobody who has an account.
    private static readonly Failure WrongSignIn = new(
        StatusCodes.Status401Unauthorized,
        UserMessage.Of("sign-in-wrong", "The e-mail address or the password is wrong. Five failures lock an account for 15 minutes."));

    public async Task<Answer<BrowserSession>> SignInAsync(string? email, string? password, CancellationToken cancellation)
    {
        if (Person.EmailOf(email) is not { } address)
            return WrongSignIn;
        await using var personLock = await LockAsync(store, address, cancellation);
        return await CheckAsync(address, password) is { } person ? await sessions.StartAsync(person, cancellation) : WrongSignIn;
    }

    /// <summary>Ends all the person's sessions, and starts a new one.</summary>
    public async Task<Answer<BrowserSession>> ChangeAsync(string email, string? current, string? next, CancellationToken cancellation)
    {
        if (Fault(next) is { } fault)
            return fault;
        await using var personLock = await LockAsync(store, email, cancellation);
        if (await CheckAsync(email, current) is not { } person)
            return Failure.Invalid("current", "current-password-wrong", "The current password is wrong.");

        await using var session = store.PlatformSession();
        Replace(session, person, next!);
        await session.SaveChangesAsync(cancellation);
        return await sessions.StartAsync(person, cancellation);
    }

    /// <summary>Held to change one person. Without it, wrong guesses made at the same time would count as one failure.</summary>
    internal static Task<DatabaseLock> LockAsync(IDocumentStore store, string email, CancellationToken cancellation) =>
        DatabaseLock.TakeAsync(store, $"person:{email}", cancellation);

    internal static Failure? Fault(string? password) => password is { Length: >= MinLength and <= MaxLength }
        ? null
        : Failure.Invalid("password", "password-length", "A password must have from 12 to 256 characters.");

    /// <summary>Whoever knew the old password is signed out.</summary>
    internal void Replace(IDocumentSession session, Person person, string password)
    {
        person.PasswordHash = users.PasswordHasher.HashPassword(person, password);
        person.FailedAttempts = 0;
        person.LockedUntil = null;
        session.Store(person);
        session.DeleteWhere<BrowserSession>(open => open.Person == person.Id);
    }

    private async Task<Person?> CheckAsync(string email, string? password)
    {
        if (await users.FindByNameAsync(email) is not { PasswordHash: not null } person || await users.IsLockedOutAsync(person))
        {
            // Hashing takes as long as a real check would, so the time of the answer does not tell who has an account.
            users.PasswordHasher.HashPassword(new() { Email = email, Name = email }, "");
            return null;
        }

        var right = await users.CheckPasswordAsync(person, password ?? "");
        if (!right)
        {
            await users.AccessFailedAsync(person);
            return null;
        }

        await users.ResetAccessFailedCountAsync(person);
        return person;
    }
}
