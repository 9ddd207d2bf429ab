namespace D2DEmu.Cli;

/// <summary>
/// The whole run so far in a limited number of bars. When they are used up, each two become one, so nothing scrolls away. A bar pools
/// its windows' sums, and so has the metric's true value over its time.
/// </summary>
internal sealed class TrendHistory
{
    private List<Tally> bars = [];
    private ReplicationResult? source;
    private int mostBars, pooled;

    public int WindowsPerBar { get; private set; } = 1;

    /// <summary>Takes in the windows that are new, and gives the bars. The last may have fewer windows than the others.</summary>
    public List<Tally> BarsOf(ReplicationResult result, int most)
    {
        if (result != source || most != mostBars)
        {
            (source, mostBars, bars, pooled, WindowsPerBar) = (result, most, [], 0, 1);
        }

        var windows = result.Windows;
        while (windows.Count > (long)WindowsPerBar * Math.Max(1, most))
        {
            bars = [.. bars.Chunk(2).Select(Joined)];
            WindowsPerBar *= 2;
        }

        // The newest window may still grow, so it goes only into a copy.
        for (; pooled < windows.Count - 1; pooled++)
        {
            Take(bars, pooled, windows[pooled].Tally);
        }

        List<Tally> shown = [.. bars];
        if (windows.Count > 0)
        {
            Take(shown, windows.Count - 1, windows[^1].Tally);
        }

        return shown;
    }

    private static Tally Joined(Tally[] inOrder)
    {
        var joined = new Tally();
        Array.ForEach(inOrder, joined.Append);
        return joined;
    }

    private void Take(List<Tally> into, int window, Tally tally)
    {
        if (window % WindowsPerBar == 0)
        {
            into.Add(tally);
        }
        else
        {
            into[^1] = Joined([into[^1], tally]);
        }
    }
}
