using System.Runtime.InteropServices;
using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Running;
using D2DEmu.Emulation.Schemes;

namespace D2DEmu.Emulation.Controllers;

/// <summary>What a user's algorithm is shown of one replication, from one decision to the next: only what transmitters know.</summary>
internal sealed class Observations(int replication)
{
    private readonly Dictionary<int, Memory> memories = [];
    private readonly List<Observation> observations = [];
    private readonly List<int> ended = [];
    private DeviceRules? rules;
    private DeviceConstants device = null!;

    /// <summary>In the order in which the links were given.</summary>
    public ReadOnlySpan<Observation> Links => CollectionsMarshal.AsSpan(observations);

    /// <summary>The ids of the links that were there at the last look, and no longer are.</summary>
    public ReadOnlySpan<int> Ended => CollectionsMarshal.AsSpan(ended);

    /// <summary>What a transmitter's <see cref="Knowledge"/> shows. Who and where the link is, is left to the caller.</summary>
    public static Observation Of(in Knowledge known, DeviceConstants device, int now) => new()
    {
        TimeMs = now * device.TtiMs,
        EnbDistanceM = known.EnbDistanceM,
        ReportAgeMs = (now - known.Report.Tti) * device.TtiMs,
        Gain = known.Report.Gain,
        DistanceM = known.Report.DistanceM,
        Sinr = float.IsNaN(known.Report.Sinr) ? null : known.Report.Sinr,
        DensityPerM2 = known.Cell.DensityPerResource,
        MinimumGain = known.Cell.MinimumGain,
        TargetSinr = known.Cell.Target,
        HasBlock = true,
        Device = device,
    };

    /// <summary>Looks at established links, between the two halves of a TTI.</summary>
    public void Look(IRunView run, ReadOnlySpan<Link> links)
    {
        if (run.Rules != rules)
        {
            rules = run.Rules;
            device = DeviceConstants.Of(rules.Scenario, replication);
        }

        observations.Clear();
        foreach (var link in links)
        {
            observations.Add(Observe(run, link));
        }

        Forget(run.Now);
    }

    private Observation Observe(IRunView run, Link link)
    {
        var tx = link.Tx;
        var memory = CollectionsMarshal.GetValueRefOrAddDefault(memories, link.Id, out var wasThere) ??= new Memory();
        var isFresh = !wasThere || memory.Report != tx.Known.Report;
        memory.Report = tx.Known.Report;
        memory.SeenTti = run.Now;
        var observation = Of(tx.Known, device, run.Now) with
        {
            Id = link.Id,
            Name = link.Name,
            IsFirst = !wasThere,
            IsReportFresh = isFresh,
            LastPowerMw = wasThere ? run.LastPowerMw(link) : 0,
            Site = tx.Site,
            Resource = tx.Resource,
            GrantedResource = tx.GrantedResource,
            ResourceCount = run.World.CuesOf(tx.Site).Count,
        };
        return link.Route is not { Sidelink.Tx: var harq, Packets: var queue } ? observation : observation with
        {
            HasBlock = harq.HasBlockToSend,
            QueuedPackets = queue?.WaitingPackets,
            QueuedBits = queue?.WaitingBits,
            QueueAgeMs = (run.Now - queue?.OldestWaitingTti) * device.TtiMs,
            BlocksOut = harq.BlocksOut,
            Acks = harq.Acks,
            Nacks = harq.Nacks,
        };
    }

    private void Forget(int now)
    {
        ended.Clear();
        if (memories.Count > observations.Count)
        {
            foreach (var (id, memory) in memories)
            {
                if (memory.SeenTti != now && memories.Remove(id))
                {
                    ended.Add(id);
                }
            }
        }
    }

    private sealed class Memory
    {
        public Report Report { get; set; }

        public int SeenTti { get; set; }
    }
}
