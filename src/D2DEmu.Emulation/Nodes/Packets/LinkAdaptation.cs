using System.Runtime.CompilerServices;
using D2DEmu.Emulation.Scenarios;
using D2DEmu.Emulation.Schemes;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Nodes;

/// <summary>
/// Picks a block's MCS, with outer-loop link adaptation (OLLA). The sender expects the newest reported SINR, times its present power over
/// the power with which that SINR was measured, less an offset. For a BLER target t, a NACK adds 0.5 dB to the offset and an ACK takes off
/// 0.5·t/(1 − t), which balance when the share t of first transmissions fails (Sampath, Kumar and Holtzman, 1997).
/// </summary>
internal sealed class LinkAdaptation
{
    private const double NackStepDb = 0.5;

    // The offset is kept as a ratio, the backoff, which spares a logarithm for each block.
    private static readonly double NackStep = Decibels.ToRatio(-NackStepDb), MostBackoff = Decibels.ToRatio(-PacketKeys.LeastOffsetDb);

    private readonly PowerHistory history = new(0);
    private OuterLoopSettings? outerLoop;
    private double backoff, ackStep, leastBackoff, sinrPerMw;
    private float lastPowerMw;
    private int sinrTti = int.MinValue;

    public LinkAdaptation(OuterLoopSettings settings) => Configure(settings);

    public double OffsetDb => -Decibels.FromRatio(backoff);

    /// <summary>Takes new settings. The offset starts again if its start has changed, or if the outer loop is off.</summary>
    public void Configure(OuterLoopSettings next)
    {
        backoff = next.IsOn && next.OffsetDb == outerLoop?.OffsetDb ? backoff : Decibels.ToRatio(-next.OffsetDb);
        ackStep = Decibels.ToRatio(NackStepDb * next.BlerTarget / (1 - next.BlerTarget));
        leastBackoff = Decibels.ToRatio(-next.OffsetMaxDb);
        outerLoop = next;
    }

    /// <summary>The link sends a block at this power.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void OnTransmission(float powerMw, int now)
    {
        if (powerMw != lastPowerMw)
        {
            history.Add(now, lastPowerMw = powerMw);
        }
    }

    /// <summary>A report has brought the SINR of this TTI, or NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void OnSinr(float sinr, int tti)
    {
        if (!float.IsNaN(sinr) && tti > sinrTti)
        {
            sinrTti = tti;
            sinrPerMw = (double)sinr / history.PowerAt(sinrTti);
        }
    }

    /// <summary>The answer to the first transmission of a block of this format.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void OnFirstAnswer(bool isAck, BlockFormat format)
    {
        // At an end of the table no offset would have changed the choice. Moving the offset there would only wind it up.
        if (outerLoop!.IsOn && !(isAck ? format.IsHighest : format.IsLowest))
        {
            backoff = double.ClampNative(backoff * (isAck ? ackStep : NackStep), leastBackoff, MostBackoff);
        }
    }

    /// <summary>The format for the expected SINR, which is zero before any report.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public BlockFormat Choose(BlockFormats formats, float powerMw) => formats.At(sinrPerMw * powerMw * backoff);
}
