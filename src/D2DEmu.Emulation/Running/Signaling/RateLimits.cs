using D2DEmu.Emulation.Media;
using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Scenarios;
using SimSharp;

namespace D2DEmu.Emulation.Running;

/// <summary>Has each cell's uplink and downlink send from their queues at the end of every TTI, for as long as a rate is finite.</summary>
internal sealed class RateLimits(Replication run) : RunPart
{
    private readonly ControlQueue[] queues = [.. run.Queues(Direction.Uplink), .. run.Queues(Direction.Downlink)];
    private bool isLimited, isSending;

    public override void Configure(Scenario scenario)
    {
        isLimited = SetRate(Direction.Uplink, scenario.Get(ControlChannelKeys.Uplink.RateBps!))
            | SetRate(Direction.Downlink, scenario.Get(ControlChannelKeys.Downlink.RateBps!));
        if (isLimited && !isSending)
        {
            isSending = true;
            Array.ForEach(queues, queue => queue.BeginLimit());
            run.Clock.Start(Send());
        }
    }

    public override void Released(Link link) => run.Plane.MayHoldGone = true;

    private bool SetRate(Direction direction, double rateBps)
    {
        foreach (var queue in run.Queues(direction))
        {
            queue.SetRate(rateBps, run.Timing.TtiMs);
        }

        return double.IsFinite(rateBps);
    }

    // The TTI in which the last limit is lifted still empties the queues.
    private IEnumerable<Event> Send()
    {
        for (var tti = run.Now; isSending; tti++)
        {
            yield return run.Clock.At(tti, Phase.ControlQueues);
            foreach (var queue in queues)
            {
                if (run.Plane.MayHoldGone)
                {
                    queue.DropGone(tti);
                }

                queue.EndTti(tti);
            }

            run.Plane.MayHoldGone = false;
            isSending = isLimited;
        }
    }
}
