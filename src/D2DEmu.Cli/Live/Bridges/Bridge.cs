using System.Diagnostics;
using System.Text.Json;

namespace D2DEmu.Cli;

/// <summary>Carries UDP datagrams across a link. It has the sockets and the counts; a subclass decides when a datagram gets through.</summary>
internal abstract class Bridge(BridgeRoute route, int queueLength) : RunObserver, IDisposable
{
    private readonly UdpEnds ends = new(route);
    private readonly Delays delays = new();
    private long deliveredBytes, dropped;

    public BridgeRoute Route => route;

    /// <summary>What the live view shows of the link now.</summary>
    public abstract string Status { get; }

    /// <summary>What has passed so far, in one line.</summary>
    public string Traffic => Counts is var (_, lost, queued)
        ? FormattableString.Invariant($"{delays.Count:N0} delivered, {lost:N0} dropped, {queued:N0} queued")
        : "";

    /// <summary>Where datagrams wait once the socket has given them up.</summary>
    protected TransmitQueue Queue { get; } = new(queueLength);

    protected IRunView Run { get; private set; } = null!;

    /// <summary>Null while there is no link of its name.</summary>
    protected Link? Carrier { get; private set; }

    /// <summary>Emulated so far.</summary>
    protected double TimeS { get; private set; }

    /// <summary>What the link could have carried on average; null where that depends on the traffic.</summary>
    protected virtual double? LinkRateBps => null;

    private (long Received, long Dropped, long Queued) Counts => Queue.Counts is var (received, refused, _)
        ? (received, refused + dropped, received - refused - dropped - delays.Count)
        : default;

    public static string ShowRate(double bps) =>
        bps >= 1e6 ? FormattableString.Invariant($"{bps / 1e6:F2} Mbit/s") : FormattableString.Invariant($"{bps / 1e3:F1} kbit/s");

    /// <summary>Takes datagrams in until stopped, on a thread of its own.</summary>
    public void Listen(CancellationToken stop) => ends.Listen(Queue, stop);

    public override void Started(IRunView run) => (Run, Carrier) = (run, null);

    public override void LinkFormed(Link link) => Carrier = link.Name == route.Link ? link : Carrier;

    public override void LinkReleased(Link link) => Carrier = link == Carrier ? null : Carrier;

    public override void TtiMeasured() => TimeS += Run.Timing.TtiMs / 1000;

    public void Describe(TextTable table)
    {
        table.Row($"Bridge {route.Link}", Traffic);
        if (TimeS > 0)
        {
            table.Row("  rate", $"carried {ShowRate(8 * deliveredBytes / TimeS)}"
                + (LinkRateBps is { } bps ? $" of a mean link rate of {ShowRate(bps)}" : ""));
        }

        if (delays.Count > 0)
        {
            table.Row("  delay", delays.ToString());
        }
    }

    public void Write(Utf8JsonWriter json)
    {
        var (received, lost, queued) = Counts;
        json.WriteString("link", route.Link);
        json.WriteString("listen", route.Listen.ToString());
        json.WriteString("forward", route.Forward.ToString());
        json.WriteNumber("received", received);
        json.WriteNumber("delivered", delays.Count);
        json.WriteNumber("dropped", lost);
        json.WriteNumber("queued", queued);
        json.WriteNumber("delivered_bytes", deliveredBytes);
        Summary.WriteNumber(json, "link_rate_bps", LinkRateBps is { } bps ? Math.Round(bps) : null);
        delays.Write(json, "delay_ms");
    }

    public void Dispose() => ends.Dispose();

    protected void Forward(Datagram datagram)
    {
        if (ends.Forward(datagram.Payload))
        {
            delays.Add(Stopwatch.GetElapsedTime(datagram.ArrivedAt).TotalMilliseconds);
            deliveredBytes += datagram.Payload.Length;
        }
        else
        {
            Drop();
        }
    }

    protected void Drop() => dropped++;
}
