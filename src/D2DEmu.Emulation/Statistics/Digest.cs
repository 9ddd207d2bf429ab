using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using D2DEmu.Radio;

namespace D2DEmu.Emulation;

/// <summary>A running fingerprint of powers and SINRs. It shows that two runs are the same, and is no defence against forgery.</summary>
internal sealed class Digest
{
    private readonly XxHash128 hash = new();

    public string Hex => Convert.ToHexStringLower(hash.GetCurrentHash());

    public void Add(RadioPairs pairs)
    {
        hash.Append(MemoryMarshal.AsBytes(pairs.PowerMw.AsSpan(0, pairs.Count)));
        hash.Append(MemoryMarshal.AsBytes(pairs.Sinr.AsSpan(0, pairs.Count)));
    }

    public void Add(string other) => hash.Append(Encoding.ASCII.GetBytes(other));
}
