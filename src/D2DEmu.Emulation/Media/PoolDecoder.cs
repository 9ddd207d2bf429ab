using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Scenarios;
using D2DEmu.Emulation.World;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Media;

/// <summary>Decides by their SINRs which of a period's reports are decoded. Devices stand where they are as the period begins.</summary>
internal sealed class PoolDecoder(Network world, SidelinkRadio radio)
{
    private readonly PoolInterference interference = new(world.Channel);

    // The senders' slots, sorted by resource, and where each resource's begin.
    private int[] slots = [], starts = [];

    public long Paths => interference.Paths;

    /// <summary>Fills in the fate of each report, given its slot and resource.</summary>
    public void Decode(Span<PoolReport> reports, PoolPlan plan, int now)
    {
        SortByResource(reports, plan.Layout.Resources);
        interference.BeginPeriod(radio.Fades ? world.Draws.For(Purpose.Pscch).For(now) : null, world.Plan.Reach);
        for (var resource = 0; resource < plan.Layout.Resources; resource++)
        {
            if (SendersOn(resource) is { IsEmpty: false } senders)
            {
                interference.Sum(senders);
            }
        }

        foreach (ref var report in reports)
        {
            Decode(ref report, plan, now);
        }
    }

    private void Decode(ref PoolReport report, PoolPlan plan, int now)
    {
        var (copies, others) = (plan.Layout.CopiesOf(report.Resource), interference[report.Slot]);
        var draws = report.Message.Address.Draws.For(Purpose.Pscch).For(now);
        report.IsShared = SendersOn(report.Resource).Length > 1;
        report.Subframe = copies.First.Subframe;
        report.Loss = LossOfCopy(report.Slot, others.First, plan.PowerMw, draws.For(0));
        if (report.Loss is null)
        {
            return;
        }

        var second = LossOfCopy(report.Slot, others.Second, plan.PowerMw, draws.For(1));
        report.Subframe = second is null ? copies.Second.Subframe : report.Subframe;
        report.Loss = second == LossCause.Noise ? report.Loss : second;
    }

    /// <summary>Null if the copy is decoded. The cause is a collision if the copy would be decoded without the other senders.</summary>
    private LossCause? LossOfCopy(int slot, double othersGain, double powerMw, Draws copy)
    {
        var signalMw = powerMw * radio.OwnGain(slot, copy);
        if (DecodingCurve.Pscch.Decodes(signalMw / ((powerMw * othersGain) + radio.NoiseMw), copy))
        {
            return null;
        }

        return DecodingCurve.Pscch.Decodes(signalMw / radio.NoiseMw, copy) ? LossCause.Collision : LossCause.Noise;
    }

    private ReadOnlySpan<int> SendersOn(int resource) => slots.AsSpan(starts[resource]..starts[resource + 1]);

    // A counting sort.
    private void SortByResource(ReadOnlySpan<PoolReport> reports, int resources)
    {
        Array.Resize(ref slots, world.Channel.Pairs.Gain.Length);
        Array.Resize(ref starts, resources + 1);
        Array.Clear(starts);
        foreach (ref readonly var report in reports)
        {
            starts[report.Resource]++;
        }

        for (var resource = 1; resource <= resources; resource++)
        {
            starts[resource] += starts[resource - 1];
        }

        foreach (ref readonly var report in reports)
        {
            slots[--starts[report.Resource]] = report.Slot;
        }
    }
}
