using Marten;
using Microsoft.AspNetCore.Identity;
using Monitoring.Analysis.Messages;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Storage;

namespace Monitoring.Platform.Tenancy.People;

/// <summary>
/// Checks and changes passwords. Every hash is computed in the queue of <see cref="PasswordWork"/>, with no connection held.
/// </summary>
public sealed class Passwords(
    UserManager<Person> users, Sessions sessions, IDocumentStore store, PasswordWork queue, IHttpContextAccessor request)
{
    public const int MinLength = 12;
    private const int MaxLength = 256;

    // One answer for every cause, so that it tells nobody who has an account.
    private static readonly Failure WrongSignIn = new(
        StatusCodes.Status401Unauthorized,
        UserMessage.Of("sign-in-wrong", "The e-mail address or the password is wrong. Five failures lock an account for 15 minutes."));

    /// <summary>Identity's hasher asks for a user, but makes no use of it.</summary>
    private static readonly Person Nobody = new() { Email = "", Name = "" };

    public async Task<Answer<BrowserSession>> SignInAsync(string? email, string? password, CancellationToken cancellation)
    {
        if (Person.EmailOf(email) is not { } address)
            return WrongSignIn;
        return await QueueAsync(CheckAsync, cancellation);

        async Task<Answer<BrowserSession>> CheckAsync()
        {
            var guess = await VerifyAsync(address, password);
            await using var personLock = await LockAsync(store, address, cancellation);
            if (await CountAsync(address, guess) is not { } person)
                return WrongSignIn;
            return await sessions.StartAsync(person, cancellation);
        }
    }

    /// <summary>Ends all the person's sessions, and starts a new one.</summary>
    public async Task<Answer<BrowserSession>> ChangeAsync(string email, string? current, string? next, CancellationToken cancellation)
    {
        return Fault(next) ?? await WithHashAsync(next!, ReplaceAsync, cancellation);

        async Task<Answer<BrowserSession>> ReplaceAsync(string hash)
        {
            var guess = await VerifyAsync(email, current);
            await using var personLock = await LockAsync(store, email, cancellation);
            if (await CountAsync(email, guess) is not { } person)
                return Failure.Invalid("current", "current-password-wrong", "The current password is wrong.");

            await using var session = store.PlatformSession();
            Replace(session, person, hash);
            await session.SaveChangesAsync(cancellation);
            return await sessions.StartAsync(person, cancellation);
        }
    }

    /// <summary>Held to change one person. Without it, wrong guesses made at the same time would count as one failure.</summary>
    internal static Task<DatabaseLock> LockAsync(IDocumentStore store, string email, CancellationToken cancellation) =>
        DatabaseLock.TakeAsync(store, $"person:{email}", cancellation);

    internal static Failure? Fault(string? password) => password is { Length: >= MinLength and <= MaxLength }
        ? null
        : Failure.Invalid("password", "password-length", "A password must have from 12 to 256 characters.");

    /// <summary>Whoever knew the old password is signed out.</summary>
    internal static void Replace(IDocumentSession session, Person person, string hash)
    {
        person.PasswordHash = hash;
        person.FailedAttempts = 0;
        person.LockedUntil = null;
        session.Store(person);
        session.DeleteWhere<BrowserSession>(open => open.Person == person.Id);
    }

    /// <summary>Hashes a new password, and passes the hash to the work that stores it.</summary>
    internal Task<Answer<BrowserSession>> WithHashAsync(
        string password, Func<string, Task<Answer<BrowserSession>>> work, CancellationToken cancellation) =>
        QueueAsync(() => work(Hash(password)), cancellation);

    private Task<Answer<BrowserSession>> QueueAsync(Func<Task<Answer<BrowserSession>>> work, CancellationToken cancellation) =>
        queue.RunAsync(request.HttpContext?.Connection.RemoteIpAddress, work, cancellation);

    private string Hash(string password) => users.PasswordHasher.HashPassword(Nobody, password);

    /// <returns>Null if the password is wrong.</returns>
    private async Task<RightGuess?> VerifyAsync(string email, string? password)
    {
        if (await users.FindByNameAsync(email) is not { PasswordHash: { } hash } person)
        {
            // Hashing takes as long as a real check would, so the time of the answer does not tell who has an account.
            Hash("");
            return null;
        }

        return users.PasswordHasher.VerifyHashedPassword(person, hash, password ?? "") switch
        {
            PasswordVerificationResult.Success => new(hash, hash),
            PasswordVerificationResult.SuccessRehashNeeded => new(hash, Hash(password!)),
            _ => null,
        };
    }

    /// <summary>
    /// Counts a guess, under the person's lock. It reads the person again, because other guesses may have locked the account during the
    /// hashing, and then even a right one must fail.
    /// </summary>
    /// <returns>The person, if the guess lets them in.</returns>
    private async Task<Person?> CountAsync(string email, RightGuess? guess)
    {
        if (await users.FindByNameAsync(email) is not { PasswordHash: not null } person || await users.IsLockedOutAsync(person))
            return null;
        if (guess?.MatchedHash != person.PasswordHash)
        {
            await users.AccessFailedAsync(person);
            return null;
        }

        person.PasswordHash = guess.HashToKeep;
        person.FailedAttempts = 0;
        await users.UpdateAsync(person);
        return person;
    }

    /// <param name="HashToKeep">A stronger hash, if the stored one is of an older kind.</param>
    private sealed record RightGuess(string MatchedHash, string HashToKeep);
}
