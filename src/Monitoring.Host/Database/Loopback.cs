using System.Net;
using System.Net.Sockets;

namespace Monitoring.Host.Database;

public static class Loopback
{
    /// <summary>Free now. Another program may take it before the caller does.</summary>
    public static int FreePort()
    {
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        return ((IPEndPoint)socket.LocalEndPoint!).Port;
    }
}
