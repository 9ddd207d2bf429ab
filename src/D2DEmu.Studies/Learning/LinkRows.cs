namespace D2DEmu.Studies;

/// <summary>
/// Which link each row of an observation and of an action stands for. A link keeps its row while it is in a cell, and a listed link's
/// row is its place in the list. Any link without a row runs <c>power.scheme</c>.
/// </summary>
internal sealed class LinkRows(PowerTask task) : RunObserver
{
    private readonly Link?[] links = new Link?[task.Rows];
    private readonly int[] seatedAt = new int[task.Rows];
    private readonly Dictionary<Link, int> rowOf = [];
    private readonly Dictionary<string, int> listed =
        task.Scenario.Parts.Links.Select((link, row) => KeyValuePair.Create(link.Name, row)).ToDictionary();

    private IRunView run = null!;
    private bool hasChanged;

    /// <summary>Null for an empty row.</summary>
    public ReadOnlySpan<Link?> Links => links;

    /// <summary>Links in the cell that found no row at the last <see cref="Fill"/>.</summary>
    public int LeftOut { get; private set; }

    public int Taken => rowOf.Count;

    /// <summary>The TTI in which a row's link took it.</summary>
    public int SeatedAt(int row) => seatedAt[row];

    public int? RowOf(Link link) => rowOf.TryGetValue(link, out var row) ? row : null;

    public override void Started(IRunView replication) => run = replication;

    public override void LinkFormed(Link link) => hasChanged = true;

    public override void LinkReleased(Link link) => Vacate(link);

    public override void LinkCrossed(Link link)
    {
        hasChanged = true;
        if (!link.Pair.Where.InCell && Vacate(link))
        {
            link.HasAgent = false;
            link.Tx.Overrule(null, run.Now);
        }
    }

    /// <summary>Gives free rows to the links of the cell that have none, the oldest first.</summary>
    public void Fill()
    {
        if (!hasChanged)
        {
            return;
        }

        hasChanged = false;
        LeftOut = 0;
        var free = listed.Count;
        foreach (var link in run.Links)
        {
            if (link.Pair.Where.InCell && !rowOf.ContainsKey(link))
            {
                while (free < links.Length && links[free] is not null)
                {
                    free++;
                }

                Seat(link, listed.Count > 0 ? listed.GetValueOrDefault(link.Name, free) : free);
            }
        }
    }

    /// <summary>A batch of episodes does not fit in the processor's caches, so each asks for all its links at once before it steps.</summary>
    public void PrefetchAhead()
    {
        foreach (var link in links)
        {
            Prefetch.Fields(link, 3);
        }

        foreach (var link in links)
        {
            link?.PrefetchTx();
        }

        foreach (var link in links)
        {
            Prefetch.Fields(link?.Tx.Control, 2);
        }
    }

    private void Seat(Link link, int row)
    {
        if (row >= links.Length)
        {
            LeftOut++;
            return;
        }

        links[row] = link;
        link.HasAgent = true;
        seatedAt[row] = run.Now;
        rowOf[link] = row;
    }

    private bool Vacate(Link link)
    {
        hasChanged = true;
        if (!rowOf.Remove(link, out var row))
        {
            return false;
        }

        links[row] = null;
        return true;
    }
}
