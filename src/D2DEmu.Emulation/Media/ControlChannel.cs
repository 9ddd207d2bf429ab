using System.Runtime.CompilerServices;
using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Scenarios;

namespace D2DEmu.Emulation.Media;

/// <summary>The delay, jitter and loss of the sidelink, the downlink or the uplink.</summary>
internal sealed class ControlChannel(Direction direction, ControlChannelKeys keys, Timing timing)
{
    private double delayMs, meanDelayMs, jitterMs, loss, burstLength;
    private IReadOnlyList<double>? log;
    private bool everLossy;

    /// <summary>How many TTIs every message takes, if all take the same and none can be lost; otherwise zero.</summary>
    public int SteadyTtis { get; private set; }

    public void Configure(Scenario scenario)
    {
        (delayMs, jitterMs) = (scenario.Get(keys.DelayMs), scenario.Get(keys.JitterMs));
        (loss, burstLength) = (scenario.Get(keys.Loss), scenario.Get(keys.BurstLength));
        log = scenario.Get(keys.DelayLog) is { } source ? scenario.Inputs().DelayLog(source) : null;
        meanDelayMs = log is null ? delayMs : log.Where(ms => !double.IsNaN(ms)).DefaultIfEmpty().Average();

        // A burst may outlast the loss that began it.
        everLossy |= loss > 0;
        SteadyTtis = jitterMs > 0 || log is not null || loss > 0 || (everLossy && burstLength > 1) ? 0 : 1 + timing.TtisIn(delayMs);
    }

    /// <summary>When a message sent now arrives, or would have. One that a delay log has as lost is due after the log's mean delay.</summary>
    /// <param name="kind">Tells apart two messages on one path in one TTI.</param>
    /// <param name="address">The message's recipient; on the uplink, its sender.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Arrival, bool IsLost) PassageOf(MessageKind kind, Address address, int now) =>
        SteadyTtis > 0 ? (now + SteadyTtis, false) : PassageOf(DrawsOf(kind, address, now), address, now);

    /// <summary>A message's two uniform draws. <c>BundledReports</c> makes the same draws for sixteen reports at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Loss, double Jitter) DrawsOf(MessageKind kind, Address address, int now)
    {
        var own = address.Draws.For((long)direction).For(now).For((long)kind);
        return (own.For(Purpose.Loss).Uniform(), own.For(Purpose.Jitter).Uniform());
    }

    /// <summary>What becomes of a message with these draws. Each call steps the path's chain of losses.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Arrival, bool IsLost) PassageOf((double Loss, double Jitter) draws, Address address, int now)
    {
        ref var path = ref address.Path(direction);
        var chance = draws.Loss;

        // The first message that meets the chain finds it in its steady state.
        path.Bad = path.Messages == 0 || burstLength == 1 ? chance < loss
            : path.Bad ? chance >= (1 - loss) / burstLength
            : chance < loss / burstLength;
        var ms = log is null ? delayMs : LoggedMs(log, address, path.Messages);
        path.Messages++;
        var takesMs = (double.IsNaN(ms) ? meanDelayMs : ms) + (jitterMs * draws.Jitter);
        return (now + 1 + timing.TtisIn(takesMs), path.Bad | double.IsNaN(ms));
    }

    private double LoggedMs(IReadOnlyList<double> delays, Address address, long message) =>
        delays[(int)((address.Draws.For((long)direction).For(Purpose.LogStart).Below(delays.Count) + message) % delays.Count)];
}
