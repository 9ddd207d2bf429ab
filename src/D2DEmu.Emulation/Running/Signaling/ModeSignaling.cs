using D2DEmu.Emulation.Media;
using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Nodes;
using D2DEmu.Emulation.Scenarios;

namespace D2DEmu.Emulation.Running;

/// <summary>Carries the <c>mode</c> messages of a cell that relays. The eNB answers each with its next grant.</summary>
internal sealed class ModeSignaling(Replication run, Backhaul backhaul) : RunPart
{
    private readonly List<Link> unanswered = [];
    private readonly MessageStream<ModeRequest> requests = run.Plane.Open((Address from, in ModeRequest request, int now) =>
        backhaul.OnMode(backhaul.ContextOf(from, from.Link.Pair.ResourceDraw, request.Site), request, now));

    private int periodTtis;

    public override void Configure(Scenario scenario) => periodTtis = run.Timing.TtisIn(scenario.Get(SignalingKeys.LocationPeriodMs));

    public override void Changed(Link link)
    {
        if (!link.Switch!.IsAnswered && !unanswered.Contains(link))
        {
            unanswered.Add(link);
        }
    }

    public void SendRequests(int now)
    {
        unanswered.RemoveAll(link => link.Switch!.IsAnswered || link.Pair.Released);
        foreach (var link in unanswered)
        {
            if (link.Switch!.TakeRequest(link.Site, periodTtis, now) is { } request)
            {
                requests.Send(link.TxAddress, request, now);
            }
        }
    }
}
