using System.Net;
using System.Net.Sockets;

namespace Monitoring.Platform.Alerting.Channels.Webhooks;

/// <summary>Separates Internet addresses from those of internal networks, which a tenant's webhook must not be able to reach.</summary>
public static class PublicAddresses
{
    private static readonly IPNetwork GlobalUnicast = IPNetwork.Parse("2000::/3");
    private static readonly IPNetwork Nat64 = IPNetwork.Parse("64:ff9b::/96");

    /// <summary>IANA's special-purpose blocks, with multicast, and the IPv6 tunnels that can wrap any IPv4 address.</summary>
    private static readonly IPNetwork[] Special = Array.ConvertAll(
        [
            "0.0.0.0/8", "10.0.0.0/8", "100.64.0.0/10", "127.0.0.0/8", "169.254.0.0/16", "172.16.0.0/12", "192.0.0.0/24", "192.0.2.0/24",
            "192.88.99.0/24", "192.168.0.0/16", "198.18.0.0/15", "198.51.100.0/24", "203.0.113.0/24", "224.0.0.0/3",
            "2001::/23", "2001:db8::/32", "2002::/16", "3fff::/20",
        ],
        (string block) => IPNetwork.Parse(block));

    public static bool IsPublic(IPAddress address)
    {
        // These IPv6 addresses carry an IPv4 address in their last four bytes, and that is the one to check.
        if (address.IsIPv4MappedToIPv6 || Nat64.Contains(address))
            address = new(address.GetAddressBytes().AsSpan(12));
        return (address.AddressFamily == AddressFamily.InterNetwork || GlobalUnicast.Contains(address))
            && !Array.Exists(Special, block => block.Contains(address));
    }

    /// <summary>
    /// Whether the URL itself shows that it is private. A host name is checked when connecting, since its addresses can change.
    /// </summary>
    public static bool IsPlainlyPrivate(Uri url)
    {
        if (IPAddress.TryParse(url.DnsSafeHost, out var address))
            return !IsPublic(address);

        var topLevelDomain = url.IdnHost.TrimEnd('.').Split('.')[^1];
        return topLevelDomain == "localhost";
    }
}
