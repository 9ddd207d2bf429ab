namespace D2DEmu.Studies;

/// <summary>
/// A policy as the controller of a timed run. It sees what an <see cref="Episode"/> would show it, but of every link. A link keeps its
/// row, and one that forms between two decisions is silent until the next.
/// </summary>
internal sealed class TimedPolicy(AgentRules rules, PolicyFunction policy) : IController
{
    private readonly PolicyCall call = new(rules, policy);
    private readonly List<Seat?> rows = [];
    private readonly Dictionary<Link, Seat> seats = [];
    private readonly bool hasPackets = rules.Scenario.HasPackets();

    public void Decide(IRunView run, ReadOnlySpan<Link> links, Span<Decision> decisions)
    {
        for (var row = 0; row < rows.Count; row++)
        {
            if (rows[row] is { Link.TxAddress.Gone: true } vacated)
            {
                seats.Remove(vacated.Link);
                rows[row] = null;
            }

            rows[row]?.BeginTti(run);
        }

        if (run.Now % rules.DecisionTtis == 0)
        {
            SeatNewLinks(run);
            Ask(run);
        }

        for (var i = 0; i < links.Length; i++)
        {
            decisions[i] = seats.GetValueOrDefault(links[i])?.Held ?? default;
        }
    }

    public void Dispose()
    {
    }

    private void SeatNewLinks(IRunView run)
    {
        var free = 0;
        foreach (var link in run.Links)
        {
            if (!seats.ContainsKey(link))
            {
                free = rows.IndexOf(null, free);
                if (free < 0)
                {
                    free = rows.Count;
                    rows.Add(null);
                }

                rows[free] = seats[link] = new Seat(link, run.Now);
            }
        }
    }

    private void Ask(IRunView run)
    {
        call.Begin(rows.Count);
        for (var row = 0; row < rows.Count; row++)
        {
            rows[row]?.Show(call.Row(row), run, rules.Features, hasPackets);
        }

        var action = call.Ask();
        for (var row = 0; row < rows.Count; row++)
        {
            if (rows[row] is { } seat)
            {
                seat.Hold(rules.DecisionOf(action, row, run.World.CuesOf(seat.Link.Tx.Site).Count));
            }
        }
    }

    private sealed class Seat(Link link, int since)
    {
        private readonly float[] powersMw = new float[PowerLog.KeptTtis];
        private (long Acks, long Nacks) seenAnswers;
        private int seenReportTti, site;

        public Link Link => link;

        public Decision Held { get; private set; }

        public void BeginTti(IRunView run)
        {
            powersMw[(run.Now - 1) % powersMw.Length] = run.World.Channel.Pairs.PowerMw[link.Slot];
            DropLapsedResource();
        }

        public void Hold(Decision decision)
        {
            (Held, site) = (decision, link.Tx.Site);
            DropLapsedResource();
        }

        public void Show(Span<float> row, IRunView run, Features features, bool hasPackets)
        {
            var (tx, now, ttiMs) = (link.Tx, run.Now, (float)run.Timing.TtiMs);
            var report = tx.Known.Report;
            var isFresh = report.Tti != seenReportTti || since == now;
            var memory = new LinkMemory(isFresh, PowerMwAt(now - 1, now), PowerMwAt(report.SinrTti, now));
            seenReportTti = report.Tti;
            Features.Read(row, tx.Known, tx.IsEstablished ? tx.Resource : null, memory, run.World.CuesOf(tx.Site).Count, now, ttiMs);
            features.ReadSurvey(row, report.Survey);
            if (hasPackets)
            {
                var answers = (link.Route?.Sidelink.Tx.Acks ?? 0, link.Route?.Sidelink.Tx.Nacks ?? 0);
                features.ReadPackets(row, link.Route, since == now ? answers : seenAnswers, now, ttiMs);
                seenAnswers = answers;
            }
        }

        // A resource is chosen among one cell's, by a link that is established.
        private void DropLapsedResource() => Held = link.Tx.IsEstablished && link.Tx.Site == site ? Held : Held with { Resource = null };

        private float PowerMwAt(int tti, int now) =>
            tti >= since && tti < now && now - tti <= powersMw.Length ? powersMw[tti % powersMw.Length] : 0;
    }
}
