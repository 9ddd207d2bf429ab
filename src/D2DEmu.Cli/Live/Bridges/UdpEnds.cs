using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace D2DEmu.Cli;

/// <summary>A bridge's two sockets. What comes back from the forward address goes straight to the latest sender.</summary>
internal sealed class UdpEnds : IDisposable
{
    private const int LargestDatagram = 65_535, SocketBufferBytes = 1 << 21, PollMicroseconds = 50_000;

    private readonly IPEndPoint target;
    private readonly Socket near, far;

    public UdpEnds(BridgeRoute route)
    {
        target = route.Forward;
        var any = target.AddressFamily == AddressFamily.InterNetwork ? IPAddress.Any : IPAddress.IPv6Any;
        var loopback = target.AddressFamily == AddressFamily.InterNetwork ? IPAddress.Loopback : IPAddress.IPv6Loopback;
        try
        {
            near = Bind(route.Listen);
            far = Bind(new IPEndPoint(IPAddress.IsLoopback(target.Address) ? loopback : any, 0));
        }
        catch (SocketException error)
        {
            var what = near is null ? $"listen on {route.Listen}" : $"send to {target}";
            near?.Dispose();
            throw route.Origin.Error($"cannot {what}: {error.Message.TrimEnd('.')}.");
        }
    }

    /// <returns>Whether the system took it.</returns>
    public bool Forward(ReadOnlySpan<byte> payload) => Send(far, payload, target);

    /// <summary>Fills the queue and passes replies back, until stopped.</summary>
    public void Listen(TransmitQueue queue, CancellationToken stop)
    {
        var buffer = new byte[LargestDatagram];
        EndPoint? sender = null;
        List<Socket> readable = [];
        while (!stop.IsCancellationRequested)
        {
            readable.Clear();
            readable.AddRange(near, far);
            Socket.Select(readable, null, null, PollMicroseconds);
            foreach (var socket in readable)
            {
                if (Receive(socket, buffer) is not var (length, from))
                {
                    continue;
                }

                if (socket == near)
                {
                    sender = from;
                    queue.Offer(buffer.AsSpan(0, length), Stopwatch.GetTimestamp());
                }
                else if (sender is not null && target.Equals(from))
                {
                    Send(near, buffer.AsSpan(0, length), sender);
                }
            }
        }
    }

    public void Dispose()
    {
        near.Dispose();
        far.Dispose();
    }

    private static Socket Bind(IPEndPoint address)
    {
        var socket = new Socket(address.AddressFamily, SocketType.Dgram, ProtocolType.Udp) { Blocking = false };
        try
        {
            (socket.ReceiveBufferSize, socket.SendBufferSize) = (SocketBufferBytes, SocketBufferBytes);
            socket.Bind(address);
            return socket;
        }
        catch (SocketException)
        {
            socket.Dispose();
            throw;
        }
    }

    private static (int Length, EndPoint From)? Receive(Socket socket, byte[] buffer)
    {
        try
        {
            var from = socket.LocalEndPoint!;
            return (socket.ReceiveFrom(buffer, ref from), from);
        }
        catch (SocketException)
        {
            // Windows reports here that an earlier datagram found nobody listening.
            return null;
        }
    }

    private static bool Send(Socket socket, ReadOnlySpan<byte> payload, EndPoint to)
    {
        try
        {
            socket.SendTo(payload, to);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
