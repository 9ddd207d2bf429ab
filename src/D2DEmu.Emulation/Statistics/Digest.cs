using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Statistics;

/// <summary>A running fingerprint of powers and SINRs, which shows that two runs are the same. It is no defence against forgery.</summary>
internal sealed class Digest
{
    private readonly XxHash128 hash = new();

    // The hash is several times faster on long stretches of bytes than on one TTI's.
    private readonly byte[] waiting = new byte[8192];
    private int waitingBytes;

    public string Hex
    {
        get
        {
            Flush();
            return Convert.ToHexStringLower(hash.GetCurrentHash());
        }
    }

    public void Add(RadioPairs pairs)
    {
        Add(MemoryMarshal.AsBytes(pairs.PowerMw.AsSpan(0, pairs.Count)));
        Add(MemoryMarshal.AsBytes(pairs.Sinr.AsSpan(0, pairs.Count)));
    }

    public void Add(string other) => Add(Encoding.ASCII.GetBytes(other));

    private void Add(ReadOnlySpan<byte> bytes)
    {
        if (bytes.TryCopyTo(waiting.AsSpan(waitingBytes)))
        {
            waitingBytes += bytes.Length;
            return;
        }

        Flush();
        hash.Append(bytes);
    }

    private void Flush()
    {
        hash.Append(waiting.AsSpan(0, waitingBytes));
        waitingBytes = 0;
    }
}
