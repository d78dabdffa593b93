using System.ComponentModel.DataAnnotations;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.Extensions.Options;
using Monitoring.Analysis.Reviews;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Cases;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Core.Configuration;

namespace Monitoring.Platform.Alerting.Channels;

[SettingsSection("")]
internal sealed class SiteOptions : IValidatableObject
{
    /// <summary>The address that links in messages start with.</summary>
    public string? PublicUrl { get; set; }

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (PublicUrl is not null && !(Uri.TryCreate(PublicUrl, UriKind.Absolute, out var url) && url.Scheme is "http" or "https"))
            yield return new("an address such as https://monitoring.example.org", [nameof(PublicUrl)]);
    }
}

/// <summary>The addresses that messages link to.</summary>
internal sealed class SiteLinks(IOptions<SiteOptions> options, IServer server)
{
    /// <summary>What every link starts with.</summary>
    public string PublicUrl => options.Value.PublicUrl?.TrimEnd('/') ?? ListeningAddress ?? "http://localhost";

    private string? ListeningAddress => server.Features.Get<IServerAddressesFeature>()?.Addresses.FirstOrDefault();

    /// <summary>The page of the cell, the group or the enterprise, or the list of alerts if there is none of them.</summary>
    public string LinkTo(string tenant, string? enterprise, string? group = null, ReviewCell? cell = null)
    {
        if (cell is not null)
            return $"{PublicUrl}/review?{(cell == ReviewCell.Total ? "" : $"{CellIds.Of(cell)}&")}tenant={tenant}";
        if (group is not null)
            return $"{PublicUrl}/groups/{Uri.EscapeDataString(group)}?tenant={tenant}";

        var page = enterprise is null ? "alerts" : $"enterprises/{Uri.EscapeDataString(enterprise)}";
        return $"{PublicUrl}/{page}?tenant={tenant}";
    }

    /// <param name="subject">An enterprise or a group.</param>
    public string LinkToScenario(string tenant, string scenario, CaseSubject subject) =>
        $"{PublicUrl}/scenarios?scenario={scenario}&{subject.Kind.Word()}={Uri.EscapeDataString(subject.Id)}&tenant={tenant}";

    public string LinkToAlert(string tenant, Guid alert) => $"{PublicUrl}/alerts/{alert}?tenant={tenant}";

    public string LinkToCase(string tenant, Guid id) => $"{PublicUrl}/cases/{id}?tenant={tenant}";

    public string LinkToCases(string tenant, bool onlyMine) => $"{PublicUrl}/cases?{(onlyMine ? "view=mine&" : "")}tenant={tenant}";
}
