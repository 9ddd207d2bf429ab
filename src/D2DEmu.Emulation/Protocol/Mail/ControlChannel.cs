using D2DEmu.Radio;

namespace D2DEmu.Emulation;

/// <summary>The delay, jitter and loss of the sidelink, the downlink or the uplink.</summary>
internal sealed class ControlChannel(ControlChannelKeys keys, Timing timing)
{
    public const int Lost = -1;

    private double delayMs, jitterMs, loss, burstLength;
    private IReadOnlyList<double>? log;
    private bool everLossy;

    /// <summary>How many TTIs every message takes, if all take the same and none can be lost; otherwise zero.</summary>
    public int SteadyTtis { get; private set; }

    public void Configure(Scenario scenario)
    {
        (delayMs, jitterMs) = (scenario.Get(keys.DelayMs), scenario.Get(keys.JitterMs));
        (loss, burstLength) = (scenario.Get(keys.Loss), scenario.Get(keys.BurstLength));
        log = scenario.Get(keys.DelayLog) is { } source ? scenario.Inputs().DelayLog(source) : null;

        // A burst may outlast the loss that began it.
        everLossy |= loss > 0;
        SteadyTtis = jitterMs > 0 || log is not null || loss > 0 || (everLossy && burstLength > 1) ? 0 : 1 + timing.TtisIn(delayMs);
    }

    /// <summary>The TTI in which a message sent now arrives, or <see cref="Lost"/>.</summary>
    /// <param name="path">The state of its sender and recipient.</param>
    /// <param name="draws">That path's own.</param>
    /// <param name="kind">Tells apart two messages on one path in one TTI.</param>
    /// <param name="now">The TTI.</param>
    public int Carry(ref ControlPath path, Draws draws, MessageKind kind, int now)
    {
        var own = draws.For(now).For((long)kind);
        var chance = own.For(Purpose.Loss).Uniform();

        // The first message that meets the chain finds it in its steady state.
        path.Bad = path.Messages == 0 || burstLength == 1 ? chance < loss
            : path.Bad ? chance >= (1 - loss) / burstLength
            : chance < loss / burstLength;
        var ms = log is null ? delayMs : log[(int)((draws.For(Purpose.LogStart).Below(log.Count) + path.Messages) % log.Count)];
        path.Messages++;
        return path.Bad || double.IsNaN(ms) ? Lost : now + 1 + timing.TtisIn(ms + (jitterMs * own.For(Purpose.Jitter).Uniform()));
    }
}
