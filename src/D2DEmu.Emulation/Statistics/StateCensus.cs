using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using D2DEmu.Emulation.Nodes;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Statistics;

/// <summary>Counts the time that in-cell links spend in each state, and the age of the reports that they act on.</summary>
internal sealed class StateCensus
{
    private const int States = (int)LinkState.Cellular + 1;

    private readonly int[] linksIn = new int[States];
    private readonly long[] ttisIn = new long[States];

    // By slot: −1 for an in-cell link that is established, and 0 for any other.
    private int[] aged = [];
    private Vector512<long> ageTtis;

    public void Enter(int slot, LinkState state)
    {
        if (slot >= aged.Length)
        {
            Array.Resize(ref aged, Lanes.Blocks(2 * (slot + 1)) * Lanes.Count);
        }

        linksIn[(int)state]++;
        aged[slot] = state.IsEstablished() ? -1 : 0;
    }

    public void Leave(int slot, LinkState state)
    {
        linksIn[(int)state]--;
        aged[slot] = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Record(ReadOnlySpan<int> reportTtis, int now)
    {
        for (var state = 0; state < States; state++)
        {
            ttisIn[state] += linksIn[state];
        }

        var sum = ageTtis;
        for (var first = 0; first < Math.Min(reportTtis.Length, aged.Length); first += Lanes.Count)
        {
            var ages = (Vector512.Create(now) - Vector512.Create(reportTtis[first..])) & aged.From(first);
            sum += Vector512.WidenLower(ages) + Vector512.WidenUpper(ages);
        }

        ageTtis = sum;
    }

    /// <summary>Writes the sums since the last call.</summary>
    public void Book(Tally tally, double ttiMs)
    {
        tally[Counter.ReportAgeMs] = Vector512.Sum(ageTtis) * ttiMs;
        tally[Counter.ReportTtis] = ttisIn[(int)LinkState.Active] + ttisIn[(int)LinkState.Gated] + ttisIn[(int)LinkState.Maintaining];
        for (var state = 0; state < States; state++)
        {
            tally[Tally.TtisIn((LinkState)state)] = ttisIn[state];
        }

        ageTtis = default;
        Array.Clear(ttisIn);
    }
}
