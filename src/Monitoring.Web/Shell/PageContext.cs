using System.Globalization;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Authorization;
using Microsoft.AspNetCore.WebUtilities;
using Monitoring.Analysis;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Storage;
using Monitoring.Platform.Tenancy.People;
using Monitoring.Web.Account;
using Monitoring.Web.Text;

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

    /// <summary>The tenant's currency. It is empty on a page that belongs to no tenant.</summary>
    public string HomeCurrency => TenantAccess?.Tenant.Currency ?? "";

    public AddressOptions Options { get; } = new(navigation);

    public TimeZoneInfo Zone { get; set; } = TimeZoneInfo.Utc;

    /// <summary>The tenant's sectors as they were filed. The layout keeps them current.</summary>
    public IReadOnlyList<string> Sectors { get; set; } = [];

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

    /// <summary>
    /// The address of a page that shows scores. It keeps the period and the method of this page's address, unless the query names them.
    /// </summary>
    public string ScoresLink(string path, params (string Name, object? Value)[] query)
    {
        (string Name, object? Value)[] kept = [("period", Options["period"]), ("method", Options["method"])];
        return Link(path, [.. query.UnionBy(kept, pair => pair.Name)]);
    }

    /// <summary>Opens the explanation of the method that is given here or in this page's address, and otherwise the summary.</summary>
    public string EnterpriseLink(string code, Quarter? period = null, string? method = null)
    {
        var view = (method ?? Options["method"]) is null ? null : "method";
        return ScoresLink(EnterprisePath(code), [("view", view), .. Chosen(period, method)]);
    }

    public string FlagsLink(string code) => Link(EnterprisePath(code), ("view", "flags"));

    public string GroupLink(string name, Quarter? period = null) => Link($"/groups/{Uri.EscapeDataString(name)}", ("period", period));

    public string SectorLink(string cohort, Quarter? period = null, string? method = null, string? view = null) =>
        ScoresLink("/sector", [("cohort", cohort), ("view", view), .. Chosen(period, method)]);

    /// <summary>Another tab of this page. What was chosen within the present tab, such as its page or comparison, is left behind.</summary>
    public string TabLink(string? view) =>
        ScoresLink(Options.Path, ("cohort", Options["cohort"]), ("known", Options["known"]), ("view", view));

    /// <summary>This page's address, with some parameters changed, and without those that the page ignores.</summary>
    public string Here(params (string Name, object? Value)[] query)
    {
        var parameters = Options.Ignored.ToDictionary(option => option.Key, object? (_) => null);
        foreach (var (name, value) in WithTenant(query))
            parameters[name] = ToQueryValue(value);
        return navigation.GetUriWithQueryParameters(parameters);
    }

    public void Go(params (string Name, object? Value)[] query) => navigation.NavigateTo(Here(query));

    public string SectorName(string cohort) => Industries.Name(cohort, Sectors);

    public string Time(DateTimeOffset? instant, bool withSeconds = false)
    {
        if (instant is null)
            return "—";
        var local = TimeZoneInfo.ConvertTime(instant.Value, Zone);
        return local.ToString(withSeconds ? "d MMM yyyy, HH:mm:ss" : "d MMM yyyy, HH:mm", CultureInfo.CurrentCulture);
    }

    /// <summary>The last instant of a day that a date field gave, by the reader's clock.</summary>
    public DateTimeOffset? EndOf(string? day)
    {
        if (!DateOnly.TryParseExact(day, "yyyy-MM-dd", out var date) || date.Year is <= 1 or >= 9999)
            return null;
        var local = date.ToDateTime(TimeOnly.MaxValue);
        return new DateTimeOffset(local, Zone.GetUtcOffset(local)).ToUniversalTime();
    }

    /// <summary>Reads a point of the past from an address. It is either a day, which stands for its end, or an exact instant.</summary>
    public DateTimeOffset? InstantOf(string? text)
    {
        if (!AsOf.TryParse(text, out var instant) || instant.Time.Year is < Quarter.MinYear or > Quarter.MaxYear)
            return null;
        return EndOf(text) ?? instant.Time;
    }

    private static string EnterprisePath(string code) => $"/enterprises/{Uri.EscapeDataString(code)}";

    private static IEnumerable<(string Name, object? Value)> Chosen(Quarter? period, string? method)
    {
        if (period is not null)
            yield return ("period", period);
        if (method is not null)
            yield return ("method", method);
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
