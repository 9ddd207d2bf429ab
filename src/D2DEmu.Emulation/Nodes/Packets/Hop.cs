using System.Runtime.CompilerServices;
using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Nodes;

/// <summary>What a hop's blocks have done over some TTIs.</summary>
internal struct BlockTotals
{
    public long Transmissions, FirstTransmissions, FirstFailures;

    /// <summary>TTIs in which the sender had a power and bits, but no free HARQ process.</summary>
    public long StalledTtis;

    /// <summary>Σ power over the transmissions.</summary>
    public double PowerMw;

    public static BlockTotals operator +(BlockTotals one, BlockTotals other) => new()
    {
        Transmissions = one.Transmissions + other.Transmissions,
        FirstTransmissions = one.FirstTransmissions + other.FirstTransmissions,
        FirstFailures = one.FirstFailures + other.FirstFailures,
        StalledTtis = one.StalledTtis + other.StalledTtis,
        PowerMw = one.PowerMw + other.PowerMw,
    };
}

/// <summary>Moves a flow's bits over one radio path, in blocks: link adaptation and a HARQ pair.</summary>
/// <param name="settings">The formats and the HARQ processes.</param>
/// <param name="flow">Gives the bits, and hears of each block's fate.</param>
/// <param name="decoding">The draws that decide which blocks fail.</param>
internal sealed class Hop(PacketSettings settings, Flow flow, Draws decoding)
{
    private BlockTotals totals;
    private int newestProcess, process = HarqTransmitter.NoProcess;

    public HarqTransmitter Tx { get; } = new(settings, flow);

    public HarqReceiver Rx { get; } = new(settings.Processes, decoding);

    /// <summary>Whether a block is on the air in this TTI.</summary>
    public bool IsSending => process != HarqTransmitter.NoProcess;

    /// <summary>The format of the newest block; null before the first.</summary>
    public BlockFormat? Format => Tx[newestProcess].Format;

    /// <summary>The totals since they were last taken.</summary>
    public BlockTotals TakeTotals()
    {
        var taken = totals;
        totals = default;
        return taken;
    }

    /// <summary>For a hop that has as many HARQ processes as it needs.</summary>
    public void AddProcessesIfStalled()
    {
        if (Tx.IsStalled)
        {
            Rx.SetProcesses(Tx.AddProcesses());
        }
    }

    /// <summary>Sends a block, if there is a power and a block to send.</summary>
    /// <returns>The power that goes on the air.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Send(float powerMw, int now)
    {
        process = powerMw > 0 ? Tx.Send(powerMw, now) : HarqTransmitter.NoProcess;
        if (!IsSending)
        {
            totals.StalledTtis += powerMw > 0 && Tx.IsStalled ? 1 : 0;
            return 0;
        }

        newestProcess = process;
        totals.Transmissions++;
        totals.PowerMw += powerMw;
        return powerMw;
    }

    /// <summary>Decodes the block that is on the air, and tells the flow if that settles its fate.</summary>
    /// <returns>The answer for the sender.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public HarqAnswer Receive(float sinr, float gain, int now)
    {
        ref var block = ref Tx[process];
        var reception = Rx.Receive(process, block, sinr, gain, now);
        totals.FirstTransmissions += block.IsFirst ? 1 : 0;
        totals.FirstFailures += block.IsFirst && reception == Reception.Undecoded ? 1 : 0;
        block.IsSettled = reception != Reception.Undecoded || block.IsLast;
        if (reception == Reception.Decoded)
        {
            flow.OnDecoded(block.Payload, now);
        }
        else if (reception == Reception.Undecoded && block.IsLast)
        {
            flow.OnFailed(block.Payload);
        }

        return new HarqAnswer(now, process, reception != Reception.Undecoded);
    }
}
