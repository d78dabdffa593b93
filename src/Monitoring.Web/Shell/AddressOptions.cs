using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.WebUtilities;
using Monitoring.Analysis;
using Monitoring.Platform.Scoring.Assessments;

namespace Monitoring.Web.Shell;

/// <summary>
/// The options in a page's address, such as its method and period. An old or mistyped address may ask for one that the page does not
/// have. A page that reads its options through this class then opens without that one, and the layout says so.
/// </summary>
public sealed class AddressOptions(NavigationManager navigation)
{
    private readonly Dictionary<string, string> refused = [];
    private string? refusingPath;

    /// <summary>Raised when a page has changed its mind about an option.</summary>
    public event Action? Changed;

    public string Path => new Uri(navigation.Uri).AbsolutePath;

    /// <summary>The options that the address has, and that its page could not use.</summary>
    public IEnumerable<KeyValuePair<string, string>> Ignored =>
        refused.Where(option => refusingPath == Path && Given(option.Key) == option.Value);

    /// <summary>Null if the address lacks the option, or if it is ignored.</summary>
    public string? this[string name] => Ignored.Any(option => option.Key == name) ? null : Given(name);

    /// <returns>The value if it is valid, and otherwise null.</returns>
    public string? Accept(string name, string? value, bool isValid)
    {
        if (string.IsNullOrEmpty(value))
            return null;

        // A load that began at an earlier address says nothing about this one.
        if (value == Given(name))
            Record(name, isValid ? null : value);
        return isValid ? value : null;
    }

    public string? OneOf(string name, string? value, IEnumerable<string?> known) => Accept(name, value, known.Contains(value));

    public MethodEntry? Method(string? value, IEnumerable<MethodEntry> known)
    {
        var method = known.FirstOrDefault(each => each.Id == value);
        Accept("method", value, method is not null);
        return method;
    }

    /// <param name="known">Null if any quarter will do.</param>
    public Quarter? Period(string name, string? value, IEnumerable<Quarter>? known = null)
    {
        var isValid = Quarter.TryParse(value, out var period) && (known is null || known.Contains(period));
        return Accept(name, value, isValid) is null ? null : period;
    }

    private string? Given(string name)
    {
        var query = QueryHelpers.ParseQuery(new Uri(navigation.Uri).Query);
        return query.GetValueOrDefault(name).FirstOrDefault();
    }

    private void Record(string name, string? refusedValue)
    {
        if (refusingPath != Path)
            refused.Clear();
        refusingPath = Path;
        if (refused.GetValueOrDefault(name) == refusedValue)
            return;

        if (refusedValue is null)
            refused.Remove(name);
        else
            refused[name] = refusedValue;
        Changed?.Invoke();
    }
}
