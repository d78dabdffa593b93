namespace Monitoring.Platform.Alerting.Channels;

/// <summary>Finds the <see cref="IChannel"/> for each member of <see cref="Channel"/>.</summary>
public sealed class ChannelRegistry
{
    private readonly Dictionary<Channel, IChannel> channels;

    internal ChannelRegistry(IEnumerable<IChannel> channels) => this.channels = channels.ToDictionary(channel => channel.Kind);

    internal IChannel this[Channel kind] => channels[kind];
}
