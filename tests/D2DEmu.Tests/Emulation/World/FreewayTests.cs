using static D2DEmu.Tests.Setup;

namespace D2DEmu.Tests;

[Parallelizable(ParallelScope.All)]
internal sealed class FreewayTests
{
    private const string Road = "links.placement=freeway links.count=20 cell.cues=20 mobility.speed_mps=16.67 links.max_range_m=200 ";

    [Test]
    public void A_lone_links_length_is_the_distance_to_the_nearest_car_of_six_poisson_lanes()
    {
        // A car has no other within r with the chance exp(−chords/gap), for the chords that the circle cuts from the lanes.
        const double GapM = 2.5 * 16.67, WithinM = 9;
        var expected = Enumerable.Range(0, 6).Average(own => Math.Exp(-Enumerable.Range(0, 6)
            .Sum(lane => 2 * Math.Sqrt(Math.Max(0, (WithinM * WithinM) - (16 * (lane - own) * (lane - own))))) / GapM));
        var road = new Freeway(Dense(Road + "links.count=1 cell.cues=1 cell.radius_m=2000"));
        var links = Enumerable.Range(0, 3000).Select(i => road.Draw(new Draws(1).For(i)).Links.Single()).ToList();

        Assert.That(links.Average(link => link.Tx.DistanceTo(link.Rx) > WithinM ? 1.0 : 0), Is.EqualTo(expected).Within(0.03));
        Assert.That(links.Select(link => link.Tx.Y).Distinct(), Is.EquivalentTo(new[] { 39, 43, 47, 51, 55, 59 }));
        Assert.That(links.Average(link => Math.Abs(link.Tx.X)), Is.EqualTo(1000).Within(40));
    }

    [Test]
    public void Each_car_has_one_role_and_no_free_car_is_nearer_than_a_receiver()
    {
        var road = new Freeway(Dense(Road + "mobility.speed_mps=38.89"));
        foreach (var (links, cues) in Enumerable.Range(0, 50).Select(i => road.Draw(new Draws(2).For(i))))
        {
            Assert.That(links.SelectMany(link => new[] { link.Tx, link.Rx }).Concat(cues).Distinct().Count(), Is.EqualTo(60));
            foreach (var (turn, (tx, rx)) in links.Index())
            {
                Assert.That(links.Skip(turn).Select(link => link.Rx).Concat(cues).Min(tx.DistanceTo), Is.EqualTo(tx.DistanceTo(rx)));
            }
        }
    }

    [Test]
    public void Cars_drive_along_their_lanes_and_come_back_in()
    {
        var scenario = Dense(Road + "mobility.model=walk mobility.step_ms=1000 run.duration_ms=20001 run.window_ms=5000 "
            + "channel.fading=none signaling.mode=ideal");
        var (start, end) = (Emulator.Drops(scenario.Set("run.drops=1")), Emulator.Run(scenario));
        var cars = start.Links.Zip(end.Links, (from, to) => (From: from.Tx, To: to.Tx))
            .Concat(start.Cues.Zip(end.Cues, (from, to) => (From: from.At, To: to.At))).ToList();
        foreach (var (from, to) in cars)
        {
            var (halfM, x) = (Math.Sqrt((500 * 500) - (from.Y * from.Y)), from.X + ((from.Y < 49 ? 20 : -20) * 16.67));
            Assert.That((to.X, to.Y), Is.EqualTo((Math.Abs(x) > halfM ? x - (2 * halfM * Math.Sign(x)) : x, from.Y)).Within(1e-6));
        }

        Assert.That((cars.Count, end.Mean("links")), Is.EqualTo((40, 20)));
        Assert.That(end.Links.Select(link => link.Tx.DistanceTo(link.Rx)),
            Is.EqualTo(start.Links.Select(link => link.Tx.DistanceTo(link.Rx))).Within(1e-6));
    }

    [TestCase("links.density_per_m2=1e-5", "needs links.count")]
    [TestCase("cell.sites=7", "one cell")]
    [TestCase("cell.guard_m=50", "no guard ring")]
    [TestCase("freeway.offset_m=490", "a lane lies 514 m")]
    [TestCase("mobility.speed_mps=0", "limit of 1,000,000 cars")]
    [TestCase("mobility.speed_mps=41", "58.2 cars on average")]
    [TestCase("mobility.model=waypoint", "keep to their lanes")]
    [TestCase("links.lifetime_ms=100", "lifetime_ms")]
    [TestCase("channel.enb.height_m=20", "belongs to the model")]
    public void What_cannot_work_is_refused(string option, string cause) => Assert.That(
        () => ScenarioRules.Check(Dense(Road + option), timed: true), Throws.TypeOf<BadInputException>().With.Message.Contains(cause));

    [Test]
    public void Links_that_are_too_long_get_a_warning_and_an_ordinary_road_gets_none()
    {
        Assert.That(ScenarioRules.Check(Dense(Road + "links.max_range_m=20"), timed: false).Select(warning => warning.Code),
            Is.EqualTo(new[] { "links-beyond-range" }));
        Assert.That(ScenarioRules.Check(Dense(Road + "mobility.speed_mps=30"), timed: false), Is.Empty);
    }

    [TestCase(0, 66.852)]
    [TestCase(500, 116.799)]
    public void A_height_lengthens_the_path(double distanceM, double lossDb)
    {
        var loss = PathKeys.Enb.AssumedIn(ScenarioFile.Load(Repository.PathOf("scenarios/freeway.toml")));

        Assert.That(Decibels.FromRatio(loss.Over(distanceM)), Is.EqualTo(lossDb - 6).Within(0.001));
        Assert.That(loss.DistanceOf(loss.GainAt(distanceM)), Is.EqualTo(distanceM).Within(0.001));
    }
}
