using System.Runtime.CompilerServices;

namespace D2DEmu.Emulation.Schemes;

/// <summary>A transmitter's memory of its own powers, back to the TTI of the newest report.</summary>
internal sealed class PowerHistory(float firstPowerMw)
{
    // A ring whose length is a power of two. The counts are of all changes ever added, and ever forgotten.
    private (int Tti, float PowerMw)[] changes = new (int, float)[8];
    private int added, forgotten;
    private float oldestMw = firstPowerMw;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int fromTti, float powerMw)
    {
        if (added - forgotten == changes.Length)
        {
            Grow();
        }

        changes[added++ & (changes.Length - 1)] = (fromTti, powerMw);
    }

    /// <summary>The power in use in a TTI. What came before is forgotten, so the TTIs asked for must not fall.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float PowerAt(int tti)
    {
        for (; forgotten != added && changes[forgotten & (changes.Length - 1)] is var change && change.Tti <= tti; forgotten++)
        {
            oldestMw = change.PowerMw;
        }

        return oldestMw;
    }

    // Doubling repeats the ring, which leaves each change at its place in the longer ring too.
    private void Grow() => changes = [.. changes, .. changes];
}
