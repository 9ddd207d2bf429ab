using static D2DEmu.Tests.PoolTests;
using static D2DEmu.Tests.Setup;

namespace D2DEmu.Tests;

[Parallelizable(ParallelScope.All)]
internal sealed class ScheduledPoolTests
{
    private const string Scheduled = Pool + "signaling.pool.selection=scheduled power.scheme=max-power ";

    [TestCase("signaling.start=warm", 0)]
    [TestCase("signaling.start=cold", 20)]
    [TestCase("signaling.start=cold signaling.downlink.loss=0.3 signaling.uplink.jitter_ms=40 signaling.location_period_ms=50", 400)]
    public void Twelve_links_on_twelve_resources_never_collide_once_all_have_their_grants(string options, int warmupMs)
    {
        var results = Emulator.Run(Crowd(Scheduled + Sized(10, 3, 8) + $"run.duration_ms=2000 run.warmup_ms={warmupMs} {options}"));

        Assert.That((results.Mean("report_collisions"), results.Mean("report_delivery")), Is.EqualTo((0, 1)));
    }

    [Test]
    public void The_guard_ring_has_resources_of_its_own_too([Range(1, 4)] int seed)
    {
        var scenario = Dense(Scheduled + $"run.seed={seed} run.duration_ms=700 mobility.model=walk mobility.speed_mps=50");
        var (links, shared) = (new Witness(scenario.Set("run.duration_ms=1 run.warmup_ms=0")).Run.Links.Length, 0);
        var witness = new Witness(scenario.Set(Sized(10, 2, links + (links % 2))),
            run => shared += run.Pool!.Reports.ToArray().Count(report => report.IsShared));

        Assert.That((witness.Run.Pool!.Reports.Length, shared), Is.EqualTo((links, 0)));
    }

    // Version 1.1.0 gave these digests by going through all holders for each grant. Links move, end, fall silent and change cells.
    [TestCase("links.count=150", "8fbd36e5c090e8cd7b02c3c39c6a1c3e")]
    [TestCase("links.count=80 cell.sites=7", "187b1726466b7634de0c97d6917f37ba")]
    [TestCase("links.count=80 cell.sites=7 cell.wrap_around=false signaling.start=warm", "22e992eda9415825715933ea89c11cd2")]
    public void A_crowded_cell_grants_what_a_search_through_all_holders_would(string options, string digest) => Assert.That(
        Emulator.Run(Dense("run.duration_ms=300 cell.radius_m=300 cell.guard_m=0 links.lifetime_ms=400 mobility.model=walk "
            + "mobility.speed_mps=100 mobility.step_ms=10 power.scheme=sddpc power.update=two-way signaling.location_period_ms=20 "
            + "signaling.uplink.loss=0.4 signaling.sidelink.medium=pool signaling.pool.selection=scheduled signaling.pool.period_ms=10 "
            + $"signaling.pool.subframes=2 signaling.pool.resource_blocks=4 {options}")).Digest, Is.EqualTo(digest));

    [Test]
    public void Once_none_is_free_a_link_shares_with_the_one_that_is_farthest_away()
    {
        var toml = string.Concat(new[] { -400, 400, -380, 390 }.Select(x => $"[[link]]\ntx = [{x}, 0]\nrx = [{x}, 20]\n"));
        var links = new Witness(Parse(toml, Scheduled + Sized(10, 2, 2) + "run.duration_ms=500")).Run.Links.ToArray();
        var resources = Array.ConvertAll(links, link => link.Rx.PoolResource!.Value);

        // The last is 10 m from a user of the second's resource, and 790 m from that of the first's.
        Assert.That(resources, Is.EqualTo(new[] { resources[0], 1 - resources[0], 1 - resources[0], resources[0] }));
    }

    [Test]
    public void The_grant_also_goes_to_the_receiver_which_draws_until_then()
    {
        var options = Scheduled + Sized(10, 2, 100) + "signaling.start=cold signaling.downlink.delay_ms=100 run.duration_ms=400";
        var resources = new SortedDictionary<int, int>();
        var grants = new Witness(Parse(LoneLink, options), run => Array.ForEach(run.Pool!.Reports.ToArray(),
            report => resources[run.Pool.StartTti] = report.Resource)).Of(MessageKind.Grant);

        Assert.Multiple(() =>
        {
            Assert.That(grants.Take(2).Select(grant => (grant.Ends.To, grant.EndTti)), Is.EquivalentTo(new[] { ("tx", (int?)110), ("rx", 110) }));
            Assert.That(resources.Where(period => period.Key < 110).DistinctBy(period => period.Value).Count(), Is.GreaterThan(5));
            Assert.That(resources.Where(period => period.Key >= 110).Select(period => period.Value),
                Is.All.EqualTo(((Grant)grants[0].Body!).PoolResource));
        });
    }

    [TestCase(2, 12)]
    [TestCase(100, 12)]
    public void After_an_event_has_resized_the_pool_the_grants_follow(int blocksBefore, int blocksAfter)
    {
        var scenario = Crowd(Scheduled + Sized(10, 2, blocksBefore) + "run.duration_ms=1000 run.warmup_ms=400");
        var events = Parse(Event(100, "signaling.pool.resource_blocks", blocksAfter)).Parts.Events;

        Assert.That(Emulator.Run(scenario.With(scenario.Parts with { Events = events })).Mean("report_collisions"), Is.Zero);
    }

    [Test]
    public void A_newcomer_gets_the_resource_of_a_link_that_has_long_gone()
    {
        var toml = LoneLink + """
            [[link]]
            name = "b"
            tx = [-400, 0]
            rx = [-410, 0]
            [[event]]
            at_ms = 50
            remove = "a"
            [[event]]
            at_ms = 700
            add = { name = "c", tx = [100, 0], rx = [130, 0] }
            """;
        var results = Emulator.Run(Parse(toml, Scheduled + Sized(10, 2, 2) + "signaling.timeout_ms=inf run.warmup_ms=750 run.duration_ms=900"));

        Assert.That((results.Mean("report_sent"), results.Mean("report_collisions")), Is.EqualTo((30, 0)));
    }

    [Test]
    public void With_many_cells_scheduling_loses_fewer_reports_than_drawing()
    {
        var scenario = Dense(Scheduled + Sized(10, 2, 8) + "cell.sites=7 run.duration_ms=300 mobility.model=walk");
        double Lost(string selection) => 1 - Emulator.Run(scenario.With("signaling.pool.selection", selection)).Mean("report_delivery");

        Assert.That(Lost("scheduled"), Is.LessThan(Lost("random") / 2));
    }
}
