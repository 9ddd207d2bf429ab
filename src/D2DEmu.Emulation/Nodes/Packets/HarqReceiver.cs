using System.Runtime.CompilerServices;
using D2DEmu.Emulation.Messages;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Nodes;

/// <summary>What one transmission of a block has led to.</summary>
internal enum Reception
{
    Undecoded,
    Decoded,

    /// <summary>An earlier transmission was enough.</summary>
    DecodedBefore,
}

/// <summary>The receiving end of a <see cref="Hop"/>, which adds up the SINRs of a block's transmissions (Chase combining).</summary>
/// <param name="draws">Decide which blocks fail.</param>
internal sealed class HarqReceiver(int processes, Draws draws)
{
    private SoftBuffer[] buffers = new SoftBuffer[processes];
    private float unreportedSinr = float.NaN, unreportedGain;
    private int unreportedTti;

    /// <summary>A block draws one uniform u, and is decoded once u ≥ BLER(the sum of its SINRs so far).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Reception Receive(int process, in Block block, float sinr, float gain, int now)
    {
        unreportedSinr = sinr;
        unreportedGain = gain;
        unreportedTti = now;

        ref var buffer = ref buffers[process];
        if (block.IsFirst)
        {
            buffer = default;
        }
        else if (buffer.IsDecoded)
        {
            return Reception.DecodedBefore;
        }

        buffer.Sinr += sinr;
        buffer.IsDecoded = block.Format.Mcs.Decodes(buffer.Sinr, draws.Uniform(block.FirstTti));
        return buffer.IsDecoded ? Reception.Decoded : Reception.Undecoded;
    }

    /// <summary>Gives a report the SINR of the newest transmission that no earlier report carried, or else none.</summary>
    public Report WithUnreportedSinr(in Report report)
    {
        var sinr = unreportedSinr;
        MarkReported();
        return float.IsNaN(sinr) || unreportedTti == report.Tti
            ? report with { Sinr = sinr }
            : report with { Sinr = sinr, SinrAgeTtis = report.Tti - unreportedTti, EarlierGain = unreportedGain };
    }

    public void SetProcesses(int count) => Array.Resize(ref buffers, count);

    public void MarkReported() => unreportedSinr = float.NaN;

    private struct SoftBuffer
    {
        public double Sinr;
        public bool IsDecoded;
    }
}
