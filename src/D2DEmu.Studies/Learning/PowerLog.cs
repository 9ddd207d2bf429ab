namespace D2DEmu.Studies;

/// <summary>The powers with which each row's link has lately sent. A late SINR means little without the power that gave it.</summary>
internal sealed class PowerLog(LinkRows rows) : RunObserver
{
    public const int KeptTtis = 256;

    private readonly int width = rows.Links.Length;
    private readonly float[] powersMw = new float[KeptTtis * rows.Links.Length];
    private IRunView run = null!;

    public override void Started(IRunView replication) => run = replication;

    public override void TtiMeasured()
    {
        var sentMw = run.World.Channel.Pairs.PowerMw;
        var kept = powersMw.AsSpan(run.Now % KeptTtis * width, width);
        var links = rows.Links;
        for (var row = 0; row < links.Length; row++)
        {
            kept[row] = links[row] is { } link ? sentMw[link.Slot] : 0;
        }
    }

    /// <summary>Zero for a TTI that is forgotten, not yet run, or from before the link took its row.</summary>
    public float PowerMwAt(int row, int tti) =>
        tti >= rows.SeatedAt(row) && tti < run.Now && run.Now - tti <= KeptTtis ? powersMw[(tti % KeptTtis * width) + row] : 0;
}
