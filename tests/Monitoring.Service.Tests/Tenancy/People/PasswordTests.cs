using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.DependencyInjection;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Tenancy.People;
using Monitoring.Service.Tests.Support;
using Npgsql;

namespace Monitoring.Service.Tests.Tenancy.People;

/// <summary>Each test has a queue of its own, and can pause a sign-in in the middle of its hashing.</summary>
public sealed class PasswordTests(SharedService shared)
{
    private const string Password = "a long enough password";

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_flood_waits_in_a_bounded_queue_and_signing_in_works_as_soon_as_it_ends()
    {
        var (service, email) = await EnrolAsync();
        using var queue = new PasswordWork();
        var hasher = new PausingHasher();
        using var leaving = new CancellationTokenSource();
        Task<Answer<BrowserSession>> FloodAsync() => SignInAsync(service, queue, hasher, email, Password, leaving.Token);

        // Those that reach the paused hasher get threads of their own, so that they cannot block this test's.
        var flood = Enumerable.Range(0, PasswordWork.AtOnce).Select(_ => Task.Run(FloodAsync)).ToList();
        await Eventually.TrueAsync(() => Task.FromResult(hasher.Calls == PasswordWork.AtOnce));
        flood.AddRange(Enumerable.Range(0, PasswordWork.QueuePerClient).Select(_ => FloodAsync()));

        var refused = await SignInAsync(service, queue, hasher, email, Password, Cancellation);
        await leaving.CancelAsync();
        hasher.Resume();
        await Record.ExceptionAsync(() => Task.WhenAll(flood));

        Assert.Equal(429, refused.Failure?.Status);
        Assert.InRange(hasher.Calls, 0, PasswordWork.AtOnce);
        Assert.False((await SignInAsync(service, queue, hasher, email, Password, Cancellation)).Failed);
    }

    [Fact]
    public async Task No_lock_is_held_while_hashing_and_a_right_guess_fails_if_others_lock_the_account_meanwhile()
    {
        var (service, email) = await EnrolAsync();
        using PasswordWork oneNode = new(), otherNode = new();
        var hasher = new PausingHasher();

        // On a thread of its own: if the database answers at once, the paused hasher would otherwise block this test's thread.
        var right = Task.Run(() => SignInAsync(service, oneNode, hasher, email, Password, Cancellation));
        await hasher.Paused;

        await using (var database = NpgsqlDataSource.Create(service.Database))
        await using (var tryLock = database.CreateCommand("select pg_try_advisory_xact_lock(hashtextextended($1, 0))"))
        {
            tryLock.Parameters.AddWithValue($"person:{email}");
            Assert.Equal(true, await tryLock.ExecuteScalarAsync(Cancellation));
        }
        await Task.WhenAll(Enumerable.Range(0, 5).Select(_ => SignInAsync(service, otherNode, new(), email, "wrong", Cancellation)));
        hasher.Resume();

        Assert.Equal(401, (await right).Failure?.Status);
    }

    private static async Task<Answer<BrowserSession>> SignInAsync(
        TestService service, PasswordWork queue, PasswordHasher<Person> hasher, string email, string password,
        CancellationToken cancellation)
    {
        await using var scope = service.Services.CreateAsyncScope();
        scope.ServiceProvider.GetRequiredService<UserManager<Person>>().PasswordHasher = hasher;
        var passwords = ActivatorUtilities.CreateInstance<Passwords>(scope.ServiceProvider, queue);
        return await passwords.SignInAsync(email, password, cancellation);
    }

    private async Task<(TestService Service, string Email)> EnrolAsync()
    {
        var service = await shared.GetAsync();
        var admin = await service.NewTenantAsync();
        var email = $"{Guid.NewGuid():N}@example.org";
        var link = await admin.PostAsync("/invitations", new { email, role = "viewer" });
        await using var scope = service.Services.CreateAsyncScope();
        var acceptance = scope.ServiceProvider.GetRequiredService<InvitationAcceptance>();
        Assert.False((await acceptance.WithPasswordAsync(link.Text("secret"), "Someone", Password, Cancellation)).Failed);
        return (service, email);
    }

    private sealed class PausingHasher : PasswordHasher<Person>
    {
        private readonly TaskCompletionSource paused = new(TaskCreationOptions.RunContinuationsAsynchronously);
        private readonly TaskCompletionSource resumed = new();
        private int calls;

        public Task Paused => paused.Task;

        public int Calls => calls;

        public void Resume() => resumed.SetResult();

        public override PasswordVerificationResult VerifyHashedPassword(Person user, string hashedPassword, string providedPassword)
        {
            Interlocked.Increment(ref calls);
            paused.TrySetResult();
            resumed.Task.Wait(TimeSpan.FromMinutes(1));
            return base.VerifyHashedPassword(user, hashedPassword, providedPassword);
        }
    }
}
