using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.Extensions.Options;
using Monitoring.Analysis;
using Monitoring.Analysis.Messages;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Delivery;
using Monitoring.Platform.Alerting.Subscriptions;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Alerting.Channels.Webhooks;

/// <summary>Sends each change of an alert at once, as a signed HTTP request of its own. Cases go many to a request.</summary>
internal sealed class WebhookChannel(WebhookSender sender, IOptions<WebhookOptions> options, SiteLinks links, TimeProvider clock)
    : IChannel
{
    private const int MaxUrlLength = 2_000;

    /// <summary>A usual batch is then well under a megabyte, which is the most that many web servers take.</summary>
    private const int CasesPerMessage = 200;

    public Channel Kind => Channel.Webhook;

    public UserMessage? WhyOff => null;

    public bool SignsMessages => true;

    /// <summary>A program that was written before this type of message existed may fail on it.</summary>
    public bool SendsWorseningsByDefault => false;

    public string NewSecret() => $"whsec_{Convert.ToBase64String(RandomNumberGenerator.GetBytes(32))}";

    public Failure? CheckFields(SubscriptionBody body)
    {
        if (body.Address is not null)
            return Failure.Invalid("address", "webhook-takes-no-address", "address is for e-mail; a webhook takes url.");
        if (body.Digest is not null)
            return Failure.Invalid("digest", "webhook-takes-no-digest", "digest is for e-mail; a webhook gets each alert at once.");
        return null;
    }

    public string? TargetIn(SubscriptionBody body) => body.Url;

    public Failure? CheckTarget(string target)
    {
        if (ParseHttpUrl(target) is not { } url)
        {
            return Failure.Invalid(
                "url", "webhook-url-invalid", "url must be an http or https address, such as https://example.org/alerts.");
        }

        if (url.UserInfo.Length > 0)
        {
            return Failure.Invalid(
                "url", "webhook-url-has-credentials", "url must not hold a user name or password. Check the signature instead.");
        }

        if (!options.Value.AllowPrivateAddresses && PublicAddresses.IsPlainlyPrivate(url))
        {
            return Failure.Invalid(
                "url", "webhook-url-private", "url is a private, loopback or link-local address, which the operator has not allowed.");
        }

        return null;
    }

    public SubscriptionView Describe(Subscription subscription, SubscriptionView view) => view with { Url = subscription.Target };

    public void Enqueue(Alert alert, AlertChange change, IEnumerable<Subscription> recipients, DeliveryBatch batch)
    {
        var body = BodyOf(change, alert, batch.Tenant);
        foreach (var subscription in recipients)
            batch.AddAlertMessage(subscription, MessageTypes.Of(change), alert, body);
    }

    public void EnqueueCases(IReadOnlyList<CaseNews> news, Subscription recipient, DeliveryBatch batch)
    {
        foreach (var chunk in news.Chunk(CasesPerMessage))
        {
            var data = new { batch.Tenant, Cases = chunk.Select(one => JsonOf(one, batch.Tenant)) };
            batch.AddMessage(recipient, MessageTypes.Cases, new WebhookBody(MessageTypes.Cases, clock.GetUtcNow(), data));
        }
    }

    public object TestPayload(string tenant, DateTimeOffset now) =>
        new WebhookBody(MessageTypes.Test, now, new { Tenant = tenant, Message = "This is a test." });

    public Task<SendResult> SendAsync(Subscription subscription, OutgoingMessage message, CancellationToken cancellation) =>
        sender.SendAsync(subscription, message, cancellation);

    private static Uri? ParseHttpUrl(string text)
    {
        if (text.Length > MaxUrlLength || text.Any(char.IsControl))
            return null;
        return Uri.TryCreate(text, UriKind.Absolute, out var url) && url.Scheme is "http" or "https" ? url : null;
    }

    /// <summary>The data is the alert as the API shows it, with the tenant and links added.</summary>
    private string BodyOf(AlertChange change, Alert alert, string tenant)
    {
        var data = (JsonObject)JsonSerializer.SerializeToNode(AlertView.Of(alert), PublicJson.Options)!;
        data["tenant"] = tenant;
        data["url"] = links.LinkTo(tenant, alert.Enterprise, alert.Group, alert.Cell);
        data["alert_url"] = links.LinkToAlert(tenant, alert.Id);
        if (alert.Evidence.Ahead is { } ahead)
            data["scenario_url"] = links.LinkToScenario(tenant, ahead.Scenario, alert.Subject);

        var body = new WebhookBody(MessageTypes.Of(change), alert.TimeOf(change), data);
        return JsonSerializer.Serialize(body, PublicJson.Options);
    }

    /// <summary>The case as the API lists it, with the names of its new events and a link added.</summary>
    private JsonObject JsonOf(CaseNews news, string tenant)
    {
        var json = (JsonObject)JsonSerializer.SerializeToNode(news.Case, PublicJson.Options)!;
        json["changes"] = JsonSerializer.SerializeToNode(news.Changes.Select(change => change.Event).Distinct());
        json["url"] = links.LinkToCase(tenant, news.Case.Id);
        return json;
    }

    private sealed record WebhookBody(string Type, DateTimeOffset Timestamp, object Data);
}
