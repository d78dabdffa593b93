using System.Globalization;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Authorization;
using Microsoft.AspNetCore.WebUtilities;
using Monitoring.Analysis;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Tenancy.People;
using Monitoring.Web.Account;

namespace Monitoring.Web.Shell;

/// <summary>
/// One open tab: who is looking, and at which tenant. The tenant is in every address, so tabs and shared links keep theirs.
/// </summary>
public sealed class PageContext(Sessions sessions, AuthenticationStateProvider authentication, NavigationManager navigation)
{
    private string? tenant;
    private bool redirected;

    /// <summary>Raised when what pages show may have changed.</summary>
    public event Action? Changed;

    public SignedInUser? SignedInUser { get; private set; }

    /// <summary>Null for the operator, and for someone who does not belong to the tenant in the address.</summary>
    public TenantAccess? TenantAccess { get; private set; }

    public Caller? Caller => SignedInUser is { Person: null } ? Caller.Operator : TenantAccess?.Caller;

    public TimeZoneInfo Zone { get; set; } = TimeZoneInfo.Utc;

    /// <summary>For showing and hiding. What is read or done is checked by the platform's own commands and queries.</summary>
    public bool May(Permission permission) => Caller?.Role.Has(permission) == true;

    /// <summary>Asks the database who this is now. Someone who is no longer signed in is sent to the sign-in page.</summary>
    public async Task<Caller?> CheckAsync(CancellationToken cancellation)
    {
        SignedInUser = await sessions.FindAsync(await SessionAsync(), cancellation);
        var address = new Uri(navigation.Uri);
        tenant ??= QueryHelpers.ParseQuery(address.Query).GetValueOrDefault("tenant").FirstOrDefault()
            ?? (SignedInUser?.Tenants is [var first, ..] ? first.Tenant.Id : null);
        TenantAccess = SignedInUser?.Tenants.FirstOrDefault(access => access.Tenant.Id == tenant);
        if (SignedInUser is null)
            Redirect($"/sign-in?back={Uri.EscapeDataString(address.PathAndQuery)}");
        return Caller;
    }

    public async Task SignOutAsync()
    {
        await sessions.EndAsync(await SessionAsync(), CancellationToken.None);
        Redirect("/sign-in");
    }

    public void NotifyChanged() => Changed?.Invoke();

    /// <summary>An address in this tenant. Parameters that are null are left out.</summary>
    public string Link(string path, params (string Name, object? Value)[] query) =>
        QueryHelpers.AddQueryString(
            path, query.Append(("tenant", tenant)).Select(pair => KeyValuePair.Create(pair.Item1, ToQueryValue(pair.Item2))));

    public string EnterpriseLink(string code, Quarter? period = null, string? method = null) => Link(
        $"/enterprises/{Uri.EscapeDataString(code)}", ("period", period), ("view", method is null ? null : "method"), ("method", method));

    public string SectorLink(string cohort, Quarter? period = null, string? method = null) =>
        Link("/sector", ("cohort", cohort), ("period", period), ("method", method));

    /// <summary>This page's address, with some parameters changed.</summary>
    public string Here(params (string Name, object? Value)[] query) => navigation.GetUriWithQueryParameters(
        query.Append(("tenant", tenant)).ToDictionary(pair => pair.Item1, pair => (object?)ToQueryValue(pair.Item2)));

    public void Go(params (string Name, object? Value)[] query) => navigation.NavigateTo(Here(query));

    public string Time(DateTimeOffset? instant) =>
        instant is { } known ? TimeZoneInfo.ConvertTime(known, Zone).ToString("d MMM yyyy, HH:mm", CultureInfo.CurrentCulture) : "—";

    /// <summary>The last instant of a day that a date field gave, by the reader's clock.</summary>
    public DateTimeOffset? EndOf(string? day)
    {
        if (!DateOnly.TryParseExact(day, "yyyy-MM-dd", out var date) || date.Year is <= 1 or >= 9999)
            return null;
        var local = date.ToDateTime(TimeOnly.MaxValue);
        return new DateTimeOffset(local, Zone.GetUtcOffset(local)).ToUniversalTime();
    }

    private static string? ToQueryValue(object? value) => value is null or "" ? null : Convert.ToString(value, CultureInfo.InvariantCulture);

    // Once: the server keeps a tab for a while after the browser has gone, and a second request would go unanswered.
    private void Redirect(string address)
    {
        if (!redirected)
            navigation.NavigateTo(address, forceLoad: true);
        redirected = true;
    }

    private async Task<Guid> SessionAsync() => SignInSetup.SessionOf((await authentication.GetAuthenticationStateAsync()).User);
}
