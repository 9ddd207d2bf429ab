namespace D2DEmu.Studies;

/// <summary>One replication under an agent. Between two steps it stands in a TTI whose messages have arrived, and awaits the powers.</summary>
internal sealed class Episode : IDisposable
{
    private const double ShareLeftOutToWarn = 0.05;

    private readonly PowerTask task;
    private readonly MeasuredRun measured;
    private readonly PowerLog powers;
    private readonly float[] observation;
    private readonly int[] seenReportTtis;
    private readonly (long Acks, long Nacks)[]? seenAnswers;
    private long linksAsked, linksLeftOut;

    public Episode(PowerTask task, WorldPlan plan, int replication)
    {
        this.task = task;
        Rows = new LinkRows(task);
        Outcome = new StepOutcome(task, Rows);
        powers = new PowerLog(Rows);
        observation = new float[Lanes.Blocks(task.Rows * task.Features.All.Count) * Lanes.Count];
        seenReportTtis = new int[task.Rows];
        seenAnswers = task.Scenario.HasPackets() ? new (long, long)[task.Rows] : null;
        measured = new MeasuredRun(plan, replication, [Rows, Outcome, powers]);

        // The first TTI's commands must already know which links have an agent.
        Rows.Fill();
        measured.BeginTti();
        Observe();
    }

    public IRunView Run => measured.Run;

    public LinkRows Rows { get; }

    public StepOutcome Outcome { get; }

    /// <summary>A row of <see cref="Features"/> for each link. An empty row is all zeros.</summary>
    public ReadOnlySpan<float> Observation => observation.AsSpan(0, task.Rows * task.Features.All.Count);

    /// <summary>Null until the episode is over.</summary>
    public ReplicationResult? Result { get; private set; }

    /// <summary>Holds an action until the next decision. It has <see cref="PowerTask.ActionSize"/> finite numbers.</summary>
    public void Step(ReadOnlySpan<float> action, CancellationToken cancellation = default)
    {
        Rows.PrefetchAhead();
        Decide(action);
        Outcome.BeginStep();
        for (var tti = 0; tti < task.DecisionTtis && !measured.IsOver; tti++)
        {
            cancellation.ThrowIfCancellationRequested();
            measured.Step();
        }

        if (measured.IsOver)
        {
            Result = measured.Finish();
            Result.Warnings = [.. Result.Warnings, .. LeftOutWarning()];
        }
        else
        {
            measured.BeginTti();
        }

        Observe();
    }

    public void Dispose() => measured.Dispose();

    private void Decide(ReadOnlySpan<float> action)
    {
        var links = Rows.Links;
        for (var row = 0; row < links.Length; row++)
        {
            if (links[row]?.Tx is { } tx)
            {
                tx.Overrule(task.DecisionOf(action, row, task.Options.ChooseResource ? ResourcesOf(tx) : 0), Run.Now);
            }
        }

        linksAsked += Rows.Taken;
        linksLeftOut += Rows.LeftOut;
    }

    private void Observe()
    {
        Rows.Fill();
        var (now, width, ttiMs) = (Run.Now, task.Features.All.Count, (float)Run.Timing.TtiMs);
        var links = Rows.Links;
        for (var row = 0; row < links.Length; row++)
        {
            var features = observation.AsSpan(row * width, width);
            if (links[row]?.Tx is not { } tx)
            {
                features.Fill(float.NaN);
                continue;
            }

            if (Result is null)
            {
                // Picking a power is what establishes a link, or times it out.
                tx.PickPowerMw(now);
            }

            var reportTti = tx.Known.Report.Tti;
            var isFresh = reportTti != seenReportTtis[row] || Rows.SeatedAt(row) == now;
            seenReportTtis[row] = reportTti;
            var memory = new LinkMemory(isFresh, powers.PowerMwAt(row, now - 1), powers.PowerMwAt(row, tx.Known.Report.SinrTti));
            Features.Read(features, tx.Known, tx.IsEstablished ? tx.Resource : null, memory, ResourcesOf(tx), now, ttiMs);
            task.Features.ReadSurvey(features, tx.Known.Report.Survey);
            if (seenAnswers is not null)
            {
                var route = links[row]!.Route;
                var harq = route?.Sidelink.Tx;
                var answers = (harq?.Acks ?? 0, harq?.Nacks ?? 0);
                task.Features.ReadPackets(features, route, Rows.SeatedAt(row) == now ? answers : seenAnswers[row], now, ttiMs);
                seenAnswers[row] = answers;
            }
        }

        task.Features.Scale(observation);
    }

    private int ResourcesOf(Transmitter tx) => Run.World.CuesOf(tx.Site).Count;

    private Warning[] LeftOutWarning() => linksLeftOut > ShareLeftOutToWarn * (linksAsked + linksLeftOut)
        ? [new("too-few-rows", $"More than {TomlValue.Show(100 * ShareLeftOutToWarn)}% of the cell's links found no free row among the "
            + $"{task.Rows}, and so ran power.scheme. The metrics count them, and the rewards do not. Raise rows to give them all to the "
            + "policy.", PowerSchemes.Key)]
        : [];
}
