using System.Runtime.InteropServices;
using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Schemes;

namespace D2DEmu.Emulation.Nodes;

/// <summary>The eNBs' side of a central scheme: they solve for powers on the newest gains that the uplink brought.</summary>
internal sealed class CentralScheduler
{
    // The links, in the order in which they were first heard.
    private readonly List<Known> links = [];
    private readonly Dictionary<Address, Known> byAddress = [];
    private readonly HashSet<long> news = [];

    // Reused for each resource, which keeps the array in the cache.
    private double[] gains = [];

    public void OnGains(Address address, GainReport report, int now)
    {
        if (!byAddress.TryGetValue(address, out var link))
        {
            links.Add(byAddress[address] = link = new Known(address, report));
        }

        if (report.Tti >= link.Report.Tti)
        {
            link.Report = report;
            link.HeardAt = now;
            news.Add(ResourceOf(report));
        }
    }

    /// <summary>A command for each link of each resource on which something was heard since the last call.</summary>
    public List<(Address Link, PowerCommand Command)> Solve(CentralScheme scheme, int timeoutTtis, int now)
    {
        links.RemoveAll(link => now - link.HeardAt > timeoutTtis && byAddress.Remove(link.Address));
        List<(Address, PowerCommand)> commands = new(links.Count);
        foreach (var sharing in ByResource().Where(sharing => news.Contains(ResourceOf(sharing[0].Report))))
        {
            var powersMw = scheme.Solve(sharing.Count, Gains(sharing));
            for (var i = 0; i < sharing.Count; i++)
            {
                commands.Add((sharing[i].Address, new PowerCommand(now, (float)powersMw[i]) { GainsAgeTtis = now - sharing[i].Report.Tti }));
            }
        }

        news.Clear();
        return commands;
    }

    // One number for a site and its resource, which is quicker to look up than the pair.
    private static long ResourceOf(GainReport report) => ((long)report.Site << 16) + report.Resource;

    private List<List<Known>> ByResource()
    {
        var (groups, byKey) = (new List<List<Known>>(), new Dictionary<long, List<Known>>());
        foreach (var link in links)
        {
            ref var group = ref CollectionsMarshal.GetValueRefOrAddDefault(byKey, ResourceOf(link.Report), out _);
            if (group is null)
            {
                groups.Add(group = []);
            }

            group.Add(link);
            (link.Group, link.Column) = (group, group.Count);
        }

        return groups;
    }

    // A path that no report mentions counts as having no gain.
    private double[] Gains(List<Known> sharing)
    {
        var size = sharing.Count + 1;
        gains = gains.Length < size * size ? new double[size * size] : gains;
        Array.Clear(gains, 0, size * size);

        // Most reports name the same sources, so each list of sources is looked up once.
        var (newest, columnsOf) = (sharing[0].Report, new Dictionary<Address[], int[]>());
        for (var row = 1; row < size; row++)
        {
            var report = sharing[row - 1].Report;
            newest = report.Tti > newest.Tti ? report : newest;
            (gains[row], gains[row * size]) = (report.ToEnb, report.Gains[0]);
            if (!columnsOf.TryGetValue(report.Sources, out var columns))
            {
                columnsOf[report.Sources] = columns = Array.ConvertAll(report.Sources,
                    source => byAddress.TryGetValue(source, out var link) && link.Group == sharing ? link.Column : 0);
            }

            Spread(report.Gains.AsSpan(1), columns, gains.AsSpan(row * size, size));
        }

        gains[0] = newest.CueToEnb;
        return gains;
    }

    private static void Spread(ReadOnlySpan<float> heard, int[] columns, Span<double> row)
    {
        for (var i = 0; i < columns.Length; i++)
        {
            if (columns[i] > 0)
            {
                row[columns[i]] = heard[i];
            }
        }
    }

    private sealed class Known(Address address, GainReport report)
    {
        public Address Address => address;

        public GainReport Report { get; set; } = report;

        public int HeardAt { get; set; }

        /// <summary>The links on this link's resource, and this link's place among them, counted from 1.</summary>
        public List<Known>? Group { get; set; }

        /// <inheritdoc cref="Group"/>
        public int Column { get; set; }
    }
}
