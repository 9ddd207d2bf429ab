namespace D2DEmu.Studies;

/// <summary>Turns what one replication does into rows of its trace.</summary>
internal sealed class TraceRecorder(TraceWriter writer, int index) : ResultObserver
{
    private readonly RowBatch batch = new();
    private readonly HashSet<ScriptedEvent> scripted = new(writer.Scenario.Parts.Events, ReferenceEqualityComparer.Instance);
    private IRunView run = null!;
    private LinkRecorder links = null!;
    private MessageRecorder messages = null!;
    private PacketRecorder? packets;
    private Tally window = new();
    private string digest = "";
    private int windowTtis, windowStart;

    public override MessageInterest Interest => MessageInterest.Fates;

    public IController Record(IController controller)
    {
        batch[TraceSchema.Meta].Add("controlled").Add($"{index}");
        return new ControllerRecorder(controller, batch, index, new Timing(writer.Scenario));
    }

    public override void Started(IRunView replication)
    {
        run = replication;
        windowTtis = run.Timing.WindowTtis;
        links = new LinkRecorder(run, batch, writer);
        messages = new MessageRecorder(run, batch);
        packets = run.Scenario.HasPackets() ? new PacketRecorder(run, batch, writer) : null;
    }

    public override void EventFired(ScriptedEvent change)
    {
        var typed = !scripted.Remove(change);
        if (typed && change is ScriptedEvent.Set set)
        {
            writer.Keep(set.Changes.SelectMany(assignment => NamedFiles.InValue(assignment.Value)));
        }

        batch[TraceSchema.Events].Add(index, run.Timing.MsAt(run.Now), typed ? 1 : 0).Add(change.Describe())
            .Add(EventTables.ActionText(change));
        links.EventFired();
    }

    public override void LinkFormed(Link link) => links.Formed(link);

    public override void LinkReleased(Link link) => links.Released(link);

    public override void LinkCrossed(Link link) => links.Changed(link);

    public override void StateChanged(Link link, LinkState before) => links.Changed(link);

    public override void HandedOver(Link link, int fromSite) => links.Changed(link);

    public override void MessageEnded(in MessageRecord message) => messages.Add(message);

    public override void PacketOffered(Link link, in Packet packet) => packets!.Offered(link, packet);

    public override void PacketEnded(Link link, in Packet packet, PacketFate fate) => packets!.Ended(link, packet, fate);

    public override void TtiMeasured()
    {
        links.TtiMeasured();
        PoolRecorder.Add(run, batch);
        if (batch.IsFull)
        {
            writer.Queue.Add(batch);
        }
    }

    public override void PeriodClosed(Period period)
    {
        links.ClosePeriod();
        messages.Flush();
        packets?.ClosePeriod(period);
        AddPeriod(period);
        window.Append(period.Tally);
        digest = period.Digest;
        if (period.EndTti % windowTtis == 0 || period.EndTti == run.Timing.Ttis)
        {
            CloseWindow();
        }

        writer.Queue.Add(batch);
        StopIfFailed();
    }

    public override void Ended(ReplicationResult result)
    {
        if (result.EndTti > windowStart)
        {
            CloseWindow();
        }

        messages.Flush();
        links.Ended();
        packets?.AddPending();
        foreach (var link in result.Links)
        {
            batch[TraceSchema.Links].Add(index).Add(link.Name)
                .Add(link.FormedMs, link.ReleasedMs ?? double.NaN, link.Tx.X, link.Tx.Y, link.Rx.X, link.Rx.Y, link.Site,
                    link.Resource ?? double.NaN)
                .Add(links.WordOf(link.State))
                .Add(link.Ttis, link.InCellTtis, link.Transmissions, link.Covered, link.RateBpsHz, link.PowerMw, link.SinrDb)
                .Add(PacketRecorder.Cells(link.Packets));
        }

        foreach (var warning in result.Warnings)
        {
            batch[TraceSchema.Warnings].Add(index).Add(warning.Text).Add(warning.Code).Add(warning.KeyList);
        }

        batch[TraceSchema.Replications].Add(index, run.Timing.MsAt(result.EndTti)).Add(result.Failure);
        writer.Queue.Commit(batch);
        writer.Forget(index);
        StopIfFailed();
    }

    private void StopIfFailed()
    {
        if (writer.Queue.Failure is { } failure)
        {
            throw new RunStoppedException(failure);
        }
    }

    private void AddPeriod(Period period)
    {
        var (timeMs, histogram) = (run.Timing.MsAt(period.StartTti), period.Histogram);
        for (var site = 0; site < period.Cells.Count; site++)
        {
            ReadOnlySpan<double> cell = [index, timeMs, site, .. period.Cells[site].Sums];
            batch[TraceSchema.CellPeriods].Add(cell).Add(RowChecksum.Of(cell));
        }

        ReadOnlySpan<double> row = [index, timeMs, period.Paths, .. period.Tally.Sums];
        var (cellular, d2d) = (SinrHistogram.Core(histogram.Cellular), SinrHistogram.Core(histogram.D2D));
        var latencies = period.Tally.Latencies.ToNumbers();
        batch[TraceSchema.Periods].Add(row).Add(Json(cellular)).Add(Json(d2d)).Add(RowChecksum.Of(row, cellular, d2d, latencies))
            .Add(period.Digest).Add(Json(histogram.Cellular)).Add(Json(histogram.D2D)).Add(latencies.Length > 0 ? Json(latencies) : null);

        static string Json(long[] counts) => $"[{string.Join(',', counts)}]";
    }

    private void CloseWindow()
    {
        var row = batch[TraceSchema.TimeSeries].Add(index, run.Timing.MsAt(windowStart)).Add(digest);
        foreach (var metric in TraceSchema.SeriesMetrics)
        {
            row.Add(metric.Of(window) ?? double.NaN);
        }

        (window, windowStart) = (new Tally(), run.Now);
    }
}
