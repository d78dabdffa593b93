using System.Text.Json.Serialization;
using Monitoring.Analysis.Messages;
using Monitoring.Platform.Core.Access;
using Monitoring.Platform.Core.Api;

namespace Monitoring.Platform.Alerting.Channels;

/// <summary>Which channels this installation can deliver on.</summary>
/// <param name="Notice">Why e-mail is off.</param>
[SchemaName("Channels")]
public sealed record ChannelStatus(bool Webhook, bool Email, string? Notice)
{
    /// <summary><see cref="Notice"/> as a code and arguments, for pages.</summary>
    [JsonIgnore]
    public UserMessage? NoticeMessage { get; init; }

    public static ChannelStatus Get(Requires<Can.Read> access, ChannelRegistry channels)
    {
        access.Check();
        var webhooksAreOn = channels[Channel.Webhook].WhyOff is null;
        var whyEmailIsOff = channels[Channel.Email].WhyOff;
        return new(webhooksAreOn, Email: whyEmailIsOff is null, whyEmailIsOff?.Text) { NoticeMessage = whyEmailIsOff };
    }
}
