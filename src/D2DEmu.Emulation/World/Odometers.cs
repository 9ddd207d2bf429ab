using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.World;

/// <summary>
/// Counts the wavelengths that each device has gone, which is what its fading follows under <c>doppler_hz = "auto"</c>.
/// A speed is read once in each <see cref="TtiBlock"/>.
/// </summary>
internal sealed class Odometers
{
    private const double LightMps = 299_792_458;

    private Meter[] meters = [];
    private int block = -1, revision = -1;

    /// <summary>Has a relayed pair's path to its eNB, which stands still, follow the pair's transmitter.</summary>
    public static void Follow(Pair pair, RadioPairs pairs)
    {
        if (pair.Uplink is { Slot: var slot })
        {
            (pairs.TxTravel[slot], pairs.TxTravelPerTti[slot]) = (pairs.TxTravel[pair.Slot], pairs.TxTravelPerTti[pair.Slot]);
            (pairs.RxTravel[slot], pairs.RxTravelPerTti[slot]) = (0, 0);
        }
    }

    public void Advance(Network world, int tti)
    {
        var first = new TtiBlock(tti).First;
        if (first == block && revision == world.Revision)
        {
            return;
        }

        var isNewBlock = first != block;
        block = first;
        revision = world.Revision;
        var pairs = world.Channel.Pairs;
        Array.Resize(ref meters, pairs.Count);
        var wavelengthM = LightMps / (world.Plan.Scenario.Get(ChannelKeys.CarrierGhz) * 1e9);
        var perMps = ClarkeWaves.TravelPerCycle * world.Plan.Timing.TtiMs / 1000 / wavelengthM;
        foreach (var pair in world.Pairs)
        {
            if (meters[pair.Slot].Owner != pair)
            {
                // Two devices that meet again must not go through the same fades again.
                var start = pair.Draws.For(Purpose.Travel).For(tti);
                meters[pair.Slot] = new Meter(pair, start.Bits, (uint)start.Key);
                Read(pair.Slot, pair.Tx.Motion, pair.Rx.Motion);
            }
            else if (isNewBlock)
            {
                Read(pair.Slot, pair.Tx.Motion, pair.Rx.Motion);
            }

            Follow(pair, pairs);
        }

        foreach (var cue in isNewBlock ? world.Cues : [])
        {
            Read(cue.Slot, cue.Body.Motion, null);
        }

        void Read(int slot, Motion tx, Motion? rx)
        {
            ref var meter = ref meters[slot];
            pairs.TxTravel[slot] = (uint)(long)meter.Tx;
            pairs.RxTravel[slot] = (uint)(long)meter.Rx;
            pairs.TxTravelPerTti[slot] = (float)(perMps * tx.Velocity(world.Step).Length);
            pairs.RxTravelPerTti[slot] = (float)(perMps * (rx?.Velocity(world.Step).Length ?? 0));
            meter.Tx += (double)pairs.TxTravelPerTti[slot] * TtiBlock.Ttis;
            meter.Rx += (double)pairs.RxTravelPerTti[slot] * TtiBlock.Ttis;
        }
    }

    /// <summary>How far the two ends of a slot will have gone when the next block begins.</summary>
    private record struct Meter(Pair? Owner, double Tx, double Rx);
}
