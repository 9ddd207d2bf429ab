using D2DEmu.Emulation.Media;
using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Nodes;
using D2DEmu.Emulation.Scenarios;

namespace D2DEmu.Emulation.Running;

/// <summary>
/// The stages that move blocks to the eNBs: the CUEs', and those of the relayed pairs that have a turn. The eNB's answer and the SINR
/// that it measured take the downlink's delay, are never lost, and are not counted as messages.
/// </summary>
internal sealed class UplinkBlocks(Replication run, IReadOnlyList<Link> relayedSenders) : RunPart
{
    private readonly Calendar<(Hop Hop, HarqAnswer Answer, float Sinr)> feedback = new();
    private readonly List<(Hop Hop, int Slot)> onAir = [];
    private Hop[]? cueHops;
    private int feedbackTtis;

    /// <inheritdoc cref="IRunView.CueFlows"/>
    public Flow[] CueFlows { get; } = [.. run.World.Cues.Select(_ => new FullBuffer())];

    public override void Configure(Scenario scenario)
    {
        var settings = new PacketSettings(scenario, isUplink: true);
        feedbackTtis = new RelayTiming(scenario).FeedbackTtis;
        cueHops ??= [.. run.World.Cues.Zip(CueFlows, (cue, flow) => new Hop(settings, flow, cue.Body.Draws.For(Purpose.UplinkDecoding)))];
        Array.ForEach(cueHops, hop => hop.Tx.Configure(settings));
    }

    public void DeliverFeedback(int now)
    {
        foreach (ref var told in feedback.Take(now))
        {
            told.Hop.Tx.Adaptation.OnSinr(told.Sinr, told.Answer.Tti);
            told.Hop.Tx.OnAnswer(told.Answer);
        }
    }

    public void SendBlocks(int now)
    {
        onAir.Clear();
        for (var i = 0; i < cueHops!.Length; i++)
        {
            Send(cueHops[i], run.World.Cues[i].Slot, now);
        }

        for (var i = 0; i < relayedSenders.Count; i++)
        {
            if (relayedSenders[i].Route?.Uplink is { } hop)
            {
                Send(hop, relayedSenders[i].Pair.Uplink!.Slot, now);
            }
        }
    }

    public void DecodeBlocks(int now)
    {
        var pairs = run.World.Channel.Pairs;
        foreach (var (hop, slot) in onAir)
        {
            feedback.Add(now + feedbackTtis, now) = (hop, hop.Receive(pairs.Sinr[slot], pairs.Gain[slot], now), pairs.Sinr[slot]);
        }
    }

    private void Send(Hop hop, int slot, int now)
    {
        if (run.World.Channel.Pairs.PowerMw[slot] is > 0 and var powerMw)
        {
            hop.AddProcessesIfStalled();
            hop.Send(powerMw, now);
            onAir.Add((hop, slot));
        }
    }
}
