using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace D2DEmu.Cli;

/// <summary>One <c>--bridge LINK=LISTEN,FORWARD</c>.</summary>
internal sealed record BridgeRoute(string Link, IPEndPoint Listen, IPEndPoint Forward, Origin Origin)
{
    public static BridgeRoute Parse(string text)
    {
        var origin = new Origin($"--bridge {text}");
        var equals = text.LastIndexOf('=');
        if (equals < 1 || text[(equals + 1)..].Split(',', StringSplitOptions.TrimEntries) is not [var listen, var forward])
        {
            throw origin.Error("write LINK=LISTEN,FORWARD, such as walkers=5001,5002.");
        }

        var route = new BridgeRoute(text[..equals], Address(listen, origin), Address(forward, origin), origin);
        return IsAny(route.Forward.Address) ? throw origin.Error($"{route.Forward.Address} is no address to forward to.")
            : route.Listen.Port == route.Forward.Port && (route.Listen.Equals(route.Forward)
                || (IsAny(route.Listen.Address) && IPAddress.IsLoopback(route.Forward.Address)))
                ? throw origin.Error("the bridge would forward to itself. Give two different ports.")
            : route;
    }

    private static bool IsAny(IPAddress address) => address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any);

    private static IPEndPoint Address(string text, Origin origin)
    {
        var colon = text.LastIndexOf(':');
        var host = colon < 0 ? "" : text[..colon];
        return ushort.TryParse(text.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out var port) && port > 0
            && (host is ['[', .., ']'] || !host.Contains(':', StringComparison.Ordinal))
            ? new IPEndPoint(Host(host.Trim('[', ']'), origin), port)
            : throw origin.Error($"{TomlValue.Show(text)} must be PORT, HOST:PORT or [IPV6]:PORT, with a port from 1 to 65535.");
    }

    private static IPAddress Host(string name, Origin origin)
    {
        if (name is "" or "localhost")
        {
            return IPAddress.Loopback;
        }

        // The parser takes "0" for every interface and "10.1" for 10.0.0.1, where a person has more likely slipped.
        if (name.All(letter => char.IsAsciiDigit(letter) || letter == '.') || IPAddress.TryParse(name, out _))
        {
            return IPAddress.TryParse(name, out var address) && (address.ToString() == name || name.Contains(':', StringComparison.Ordinal))
                ? address
                : throw origin.Error($"{TomlValue.Show(name)} is not an address such as 127.0.0.1.");
        }

        try
        {
            return Dns.GetHostAddresses(name).OrderBy(found => found.AddressFamily != AddressFamily.InterNetwork).First();
        }
        catch (Exception error) when (error is SocketException or ArgumentException or InvalidOperationException)
        {
            throw origin.Error($"there is no host {TomlValue.Show(name)}.");
        }
    }
}
