using Monitoring.Analysis.Messages;

namespace Monitoring.Platform.Alerting.Channels;

/// <summary>Finds the <see cref="IChannel"/> for each member of <see cref="Channel"/>.</summary>
public sealed class ChannelRegistry
{
    private readonly Dictionary<Channel, IChannel> channels;

    internal ChannelRegistry(IEnumerable<IChannel> channels) => this.channels = channels.ToDictionary(channel => channel.Kind);

    /// <summary>A notice for each channel that this installation cannot deliver on.</summary>
    public IEnumerable<UserMessage> WhyAnyIsOff => channels.Values.Select(channel => channel.WhyOff).OfType<UserMessage>();

    internal IChannel this[Channel kind] => channels[kind];
}
