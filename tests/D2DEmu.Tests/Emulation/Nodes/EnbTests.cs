using static D2DEmu.Tests.Setup;

namespace D2DEmu.Tests;

/// <summary>An eNB by itself: tell it positions, and ask for its grant and its broadcast.</summary>
internal sealed class EnbTests
{
    [Test]
    public void A_link_gets_the_resource_of_the_cue_that_is_farthest_from_its_receiver()
    {
        var (enb, link) = EnbWithOneLink();

        Assert.That(enb.Grant(link, now: 0), Is.Null, "No CUE has been heard.");
        enb.OnCueLocation(resource: 0, FixAt(200, 0));
        enb.OnCueLocation(resource: 1, FixAt(-200, 0));
        Assert.That(enb.Grant(link, now: 0), Is.EqualTo(new Grant(Tti: 0, Site: 0, Resource: 1, EnbDistanceM: 100) { Resources = 2 }));
    }

    [Test]
    public void The_census_forgets_a_link_that_has_gone_quiet()
    {
        var (enb, _) = EnbWithOneLink();

        Assert.That(enb.Broadcast(now: 1000).Values.DensityPerResource, Is.EqualTo(1 / (2 * Math.PI * 500 * 500)).Within(1e-12));
        Assert.That(enb.Broadcast(now: 1001).Values.DensityPerResource, Is.Zero);
    }

    private static PositionFix FixAt(double x, double y) => new(new Point(x, y), SentTti: 0, HeardAt: 0);

    private static (Enb Enb, LinkContext Link) EnbWithOneLink()
    {
        var scenario = Dense("cell.radius_m=500 cell.cues=2 signaling.census_timeout_ms=1000");
        var enb = new Enb(site: 0, resources: 2, new CellLayout(scenario));
        enb.Configure(scenario, new Timing(scenario));
        enb.Links.Add(new LinkContext(new Device(), resourceDraw: 0.1, site: 0) { Tx = FixAt(100, 0), Rx = FixAt(130, 0), InCell = true });
        return (enb, enb.Links[0]);
    }

    private sealed class Device() : Address(Role.Transmitter, default)
    {
        public override string Name => "tx";
    }
}
