using System.Buffers.Text;
using System.Security.Cryptography;
using Marten;
using Microsoft.Extensions.Options;
using Monitoring.Analysis.Messages;
using Monitoring.Platform.Alerting.Alerts;
using Monitoring.Platform.Alerting.Delivery;
using Monitoring.Platform.Alerting.Packs;
using Monitoring.Platform.Alerting.Subscriptions;
using Monitoring.Platform.Core.Api;
using Monitoring.Platform.Tenancy.Tenants;

namespace Monitoring.Platform.Alerting.Channels.Email;

/// <summary>Collects the changes of alerts or cases into digests, and sends each digest as one e-mail.</summary>
internal sealed class EmailChannel(IDocumentStore store, IOptions<SmtpOptions> options, SiteLinks links) : IChannel
{
    private static readonly UserMessage NoSmtpServer =
        UserMessage.Of("email-is-off", "E-mail is off: no SMTP server is set (Monitoring__Smtp__Host).");

    public Channel Kind => Channel.Email;

    public UserMessage? WhyOff => options.Value.Host is null ? NoSmtpServer : null;

    public bool SignsMessages => false;

    public bool SendsWorseningsByDefault => true;

    /// <summary>The secret is the token in the unsubscribe link, so it must be safe in a URL.</summary>
    public string NewSecret() => Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(24));

    public Failure? CheckFields(SubscriptionBody body) =>
        body.Url is null ? null : Failure.Invalid("url", "email-takes-no-url", "url is for a webhook; e-mail takes address.");

    public string? TargetIn(SubscriptionBody body) => body.Address;

    public Failure? CheckTarget(string target) => EmailAddress.IsValid(target)
        ? null
        : Failure.Invalid("address", "subscription-address-invalid", "address must be one e-mail address, such as name@example.org.");

    public SubscriptionView Describe(Subscription subscription, SubscriptionView view) =>
        view with { Address = subscription.Target, Digest = subscription.Digest };

    public void Enqueue(Alert alert, AlertChange change, IEnumerable<Subscription> recipients, DeliveryBatch batch)
    {
        var entry = DigestEntry.Of(alert, change);
        foreach (var subscription in recipients)
            batch.AddToDigest(subscription, entry);
    }

    public void EnqueueCases(IReadOnlyList<CaseNews> news, Subscription recipient, DeliveryBatch batch) =>
        batch.AddMessage(recipient, MessageTypes.CaseDigest, CaseDigest.Of(news));

    public object TestPayload(string tenant, DateTimeOffset now) => new Digest([]);

    public async Task<SendResult> SendAsync(Subscription subscription, OutgoingMessage message, CancellationToken cancellation)
    {
        if (options.Value.ToServer() is not { } smtp)
            return new(SendOutcome.Refused, NoSmtpServer);

        await using var session = store.QuerySession(subscription.Tenant);
        var tenant = await session.TenantAsync(cancellation);
        var written = message.Type switch
        {
            MessageTypes.CaseDigest => CaseMail.Write(CaseDigest.In(message), tenant, subscription, links),
            MessageTypes.Pack => PackMail.In(message).Write(tenant),
            _ => new DigestMail(Digest.In(message), tenant, links).Write(),
        };
        using var mail = written.Finish(message, subscription, smtp.From, links);
        return await EmailSender.SendAsync(mail, smtp, cancellation);
    }
}
