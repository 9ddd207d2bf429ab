using System.Runtime.CompilerServices;
using D2DEmu.Emulation.Media;
using D2DEmu.Emulation.Messages;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Running;

/// <summary>
/// Does for sixteen nodes at once what each would do by itself, bit for bit, and leaves to the nodes whatever is not routine. Nothing in
/// this folder is part of the protocol: after an edit to the protocol, <c>FastPathGuard</c> turns all of it off.
/// </summary>
internal sealed class FastPath : RunPart
{
    private const int Lookahead = 4;

    private readonly Replication run;
    private readonly ProtocolSignaling signaling;
    private readonly List<TransmitterLanes> transmitters = [];
    private readonly List<ReceiverLanes> receivers = [];
    private readonly BundledReports? bundles;
    private ReportSettings settings;

    public FastPath(Replication run, ProtocolSignaling signaling)
    {
        this.run = run;
        this.signaling = signaling;

        // Reports on any other medium go one by one.
        if (signaling.Reports.Medium is DelayMedium<Report>)
        {
            run.Plane.Replace(MessageKind.Report, bundles = new BundledReports(run.Plane, signaling.Reports, run.Table));
            signaling.SendReports = SendReports;
        }
    }

    /// <summary>How many reports the lanes have handled in place of a transmitter.</summary>
    public long ReportsTaken => bundles?.Taken ?? 0;

    public override void Configure(Scenario scenario) => settings = new ReportSettings(run.Rules);

    public override void Formed(Link link)
    {
        while (transmitters.Count * Lanes.Count <= link.Slot)
        {
            transmitters.Add(new TransmitterLanes(transmitters.Count * Lanes.Count));
            receivers.Add(new ReceiverLanes(transmitters[^1]));
        }

        transmitters[link.Slot / Lanes.Count].Add(link);
        if (bundles is not null)
        {
            receivers[link.Slot / Lanes.Count].Add(link);
        }
    }

    public override void Released(Link link)
    {
        transmitters[link.Slot / Lanes.Count].Remove(link);
        link.RxLanes?.Remove(link);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PickPowers(int now)
    {
        for (var block = 0; block < transmitters.Count; block++)
        {
            if (block + (3 * Lookahead) < transmitters.Count)
            {
                Prefetch.Fields(transmitters[block + (3 * Lookahead)], 10);
                LanePrefetch.Links(run.Table, (block + (2 * Lookahead)) * Lanes.Count, transmitters[block + (2 * Lookahead)].Dirty);
                LanePrefetch.Transmitters(run.Table, (block + Lookahead) * Lanes.Count, transmitters[block + Lookahead].Dirty);
            }

            transmitters[block].PickPowers(run, now);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SendReports(int now)
    {
        var (pairs, oneByOne) = (run.World.Channel.Pairs, signaling.AreReportsPlain ? null : signaling);
        for (var block = 0; block < receivers.Count; block++)
        {
            if (block + (2 * Lookahead) < receivers.Count)
            {
                Prefetch.Fields(receivers[block + (2 * Lookahead)], 10);
                receivers[block + Lookahead].PrefetchDirty();
            }

            receivers[block].SendReports(settings, pairs, oneByOne, bundles!, now);
        }
    }
}
