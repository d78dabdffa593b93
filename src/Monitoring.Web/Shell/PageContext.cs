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

    /// <summary>Decides only what a page shows. The platform's own commands and queries check what is read or done.</summary>
    public bool May(Permission permission) => Caller?.Role.Has(permission) == true;

    /// <summary>
    /// Reads the session from the database again, since the person's access may have changed. Someone who is no longer signed in is sent
    /// to the sign-in page.
    /// </summary>
    public async Task<Caller?> CheckAsync(CancellationToken cancellation)
    {
        SignedInUser = await sessions.FindAsync(await SessionAsync(), cancellation);
        var address = new Uri(navigation.Uri);
        tenant ??= QueryHelpers.ParseQuery(address.Query).GetValueOrDefault("tenant").FirstOrDefault();
        tenant ??= SignedInUser?.Tenants is [var first, ..] ? first.Tenant.Id : null;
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
    public string Link(string path, params (string Name, object? Value)[] query)
    {
        var parameters = WithTenant(query).Select(pair => KeyValuePair.Create(pair.Name, ToQueryValue(pair.Value)));
        return QueryHelpers.AddQueryString(path, parameters);
    }

    public string EnterpriseLink(string code, Quarter? period = null, string? method = null)
    {
        var view = method is null ? null : "method";
        return Link($"/enterprises/{Uri.EscapeDataString(code)}", ("period", period), ("view", view), ("method", method));
    }

    public string SectorLink(string cohort, Quarter? period = null, string? method = null) =>
        Link("/sector", ("cohort", cohort), ("period", period), ("method", method));

    /// <summary>This page's address, with some parameters changed.</summary>
    public string Here(params (string Name, object? Value)[] query)
    {
        var parameters = WithTenant(query).ToDictionary(pair => pair.Name, pair => (object?)ToQueryValue(pair.Value));
        return navigation.GetUriWithQueryParameters(parameters);
    }

    public void Go(params (string Name, object? Value)[] query) => navigation.NavigateTo(Here(query));

    public string Time(DateTimeOffset? instant)
    {
        if (instant is null)
            return "—";
        var local = TimeZoneInfo.ConvertTime(instant.Value, Zone);
        return local.ToString("d MMM yyyy, HH:mm", CultureInfo.CurrentCulture);
    }

    /// <summary>The last instant of a day that a date field gave, by the reader's clock.</summary>
    public DateTimeOffset? EndOf(string? day)
    {
        if (!DateOnly.TryParseExact(day, "yyyy-MM-dd", out var date) || date.Year is <= 1 or >= 9999)
            return null;
        var local = date.ToDateTime(TimeOnly.MaxValue);
        return new DateTimeOffset(local, Zone.GetUtcOffset(local)).ToUniversalTime();
    }

    private static string? ToQueryValue(object? value) =>
        value is null or "" ? null : Convert.ToString(value, CultureInfo.InvariantCulture);

    private IEnumerable<(string Name, object? Value)> WithTenant((string Name, object? Value)[] query) =>
        query.Append(("tenant", tenant));

    // Redirects only once. The server keeps a tab for a while after the browser has left it, and nothing would answer a second request.
    private void Redirect(string address)
    {
        if (!redirected)
            navigation.NavigateTo(address, forceLoad: true);
        redirected = true;
    }

    private async Task<Guid> SessionAsync()
    {
        var state = await authentication.GetAuthenticationStateAsync();
        return SignInSetup.SessionOf(state.User);
    }
}
