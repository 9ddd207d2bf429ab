using static D2DEmu.Tests.Setup;

namespace D2DEmu.Tests;

[Parallelizable(ParallelScope.All)]
public class ManyCellsTests
{
    private const string TwoCells = """
        channel.fading = "none"
        signaling.distance = "exact"
        enb = [{ at = [0, 0] }, { at = [800, 0] }]
        cue = [{ at = [-100, 200] }, { at = [900, -250] }]

        """;

    [Test]
    public void Two_cells_interfere_as_worked_out_by_hand()
    {
        var toml = TwoCells + "link = [{ tx = [300, 0], rx = [300, 40] }, { tx = [650, 0], rx = [610, 0] }]";
        float[] sinrs = [];
        _ = new Witness(Parse(toml, "run.duration_ms=20 power.scheme=edppc"), run =>
            sinrs = [.. run.Links.ToArray().Select(link => link.Slot).Concat(run.World.Cues.Select(cue => cue.Slot))
                .Select(slot => run.World.Channel.Pairs.Sinr[slot])]);

        // The second link is 150 m from its own eNB, which is what holds its power down.
        var u = 0.1 * Math.Pow(50, -4) * 1.5;
        (double X, double Y, double Mw)[] from =
            [(300, 0, u * Math.Pow(40, 4)), (650, 0, u * 0.0005 * Math.Pow(150, 4)), (-100, 200, 100), (900, -250, 100)];
        (double X, double Y)[] to = [(300, 40), (610, 0), (0, 0), (800, 0)];
        var expected = to.Select((rx, i) =>
        {
            var received = from.Select(tx => tx.Mw * Math.Pow(double.Hypot(tx.X - rx.X, tx.Y - rx.Y), -4)).ToList();
            return received[i] / (received.Where((_, j) => j != i).Sum() + Math.Pow(10, -11.24));
        });

        Assert.That(sinrs, Is.EqualTo(expected).Within(0.001).Percent);
    }

    [TestCase(0)]
    [TestCase(5)]
    public void A_pair_that_crosses_a_border_hands_over_once(int errorM)
    {
        var toml = TwoCells + "link = [{ tx = [[0, 300, 0], [4000, 500, 0]], rx = [[0, 300, 20], [4000, 500, 20]] }]";
        var seen = new Witness(Parse(toml, $"run.duration_ms=4000 signaling.location_period_ms=20 signaling.location_error_m={errorM}"));

        // With 20 m of hysteresis, the first update from beyond x = 410 does it: 9 TTIs up, and 5 down.
        var update = seen.Of(MessageKind.Location)
            .First(message => message.Address.Role == Role.Transmitter && ((LocationUpdate)message.Body!).At is var at
            && at.Length - at.DistanceTo(new Point(800, 0)) > 20);
        Assert.Multiple(() =>
        {
            Assert.That(seen.Handovers, Is.EqualTo(new[] { (update.SentTti + 14, 1) }));
            Assert.That(seen.Results.Mean("handovers"), Is.EqualTo(1));
            Assert.That(seen.Results.Cells.Select(cell => cell.Metrics[Metrics.Radio.Count - 1].Mean), Is.EqualTo(new[] { 0.5, 0.5 }).Within(0.005));
        });
    }

    [TestCase(1)]
    [TestCase(2)]
    [TestCase(5)]
    public void Wrapped_distances_are_to_the_nearest_copy_of_the_layout(int rings)
    {
        var (grid, random) = (new HexagonalGrid(rings, 500), new Random(rings));

        // A layout of N cells repeats √N cell spacings away, in six directions.
        var spacing = 500 * Math.Sqrt(3);
        var period = new Point(((2 * rings) + 1 - (rings / 2.0)) * spacing, -rings * spacing * Math.Sqrt(3) / 2);
        var copies = Enumerable.Range(0, 6)
            .Select(k => Point.Heading((Math.Atan2(period.Y, period.X) / Math.Tau) + (k / 6.0)) * period.Length).ToList();
        var shifts = copies.SelectMany(a => copies.Select(b => a + b)).ToList();
        Assert.That(period.Length, Is.EqualTo(spacing * Math.Sqrt(grid.Centres.Count)).Within(1e-6));
        for (var trial = 0; trial < 500; trial++)
        {
            var (a, b) = (grid.Sample(new Draws((ulong)random.NextInt64())), grid.Sample(new Draws((ulong)random.NextInt64())));
            var nearest = shifts.Min(shift => a.DistanceTo(b + shift));

            Assert.That(grid.Surface.Distance(a, b), Is.EqualTo(nearest).Within(1e-6));
            Assert.That(Math.Sqrt(grid.Surface.DistanceSquared(Lanes.All((float)(a.X - b.X)), Lanes.All((float)(a.Y - b.Y)))[0]),
                Is.EqualTo(nearest).Within(0.01));
            Assert.That(grid.Wrap(a + shifts[trial % shifts.Count]).DistanceTo(a), Is.Zero.Within(1e-6));
            Assert.That(grid.CellAt(a),
                Is.EqualTo(Enumerable.Range(0, grid.Centres.Count).MinBy(site => a.DistanceTo(grid.Centres[site]))));
        }
    }

    [Test]
    public void Under_wrap_around_every_cell_is_like_every_other()
    {
        var results = Emulator.Drops(Dense("cell.sites=7 run.drops=400"));
        var hexagonM2 = 1.5 * Math.Sqrt(3) * 500 * 500;

        Assert.Multiple(() =>
        {
            Assert.That(results.Mean("links"), Is.EqualTo(7 * 5e-5 * hexagonM2).Within(4 * results.StandardError("links")));
            Assert.That(results.Cells.Select(cell => cell.Metrics[1].Mean),
                Has.Exactly(7).EqualTo(results.Mean("d2d_coverage")).Within(0.03));
        });
    }

    [Test]
    public void Without_wrap_around_an_outer_cell_is_a_hexagon_too()
    {
        var results = Emulator.Drops(Dense("cell.sites=7 cell.wrap_around=false run.drops=400"));

        Assert.That(results.Mean("links"),
            Is.EqualTo(7 * 5e-5 * 1.5 * Math.Sqrt(3) * 500 * 500).Within(4 * results.StandardError("links")));
    }

    [Test]
    public void A_listed_enb_counts_its_links_over_the_part_of_its_disk_that_is_nearest_to_it()
    {
        var toml = "enb = [{ at = [-150, 0] }, { at = [150, 0] }]\nlink = [{ tx = [-200, 0], rx = [-200, 20] }]";
        var seen = new Witness(Parse(toml, "run.duration_ms=200"));
        var segmentM2 = (500 * 500 * Math.Acos(150.0 / 500)) - (150 * Math.Sqrt((500 * 500) - (150 * 150)));

        Assert.That(seen.Run.Links[0].Tx.Known.Cell.DensityPerResource,
            Is.EqualTo(1 / (2 * ((Math.PI * 500 * 500) - segmentM2))).Within(0.01).Percent);
    }

    [Test]
    public void Centralized_control_is_summed_exactly_unless_the_user_is_warned()
    {
        var scenario = Dense("power.scheme=centralized cell.cues=20 cell.allocation=random cell.radius_m=2300 run.drops=1");

        Assert.That(Emulator.Drops(scenario).Mean("d2d_coverage"), Is.EqualTo(1));
        Assert.That(Emulator.Drops(scenario.Set("channel.interference=approximate")).Warnings, Has.One.Contains("too low"));
    }

    [TestCase("power.scheme=dppc")]
    [TestCase("power.scheme=edppc cell.wrap_around=false")]
    [TestCase("power.scheme=sddpc power.update=two-way")]
    [TestCase("power.scheme=max-power channel.path_loss_exponent=2.5")]
    [TestCase("power.scheme=dppc channel.shadowing_db=8")]
    [TestCase("power.scheme=dppc cell.sites=1 cell.radius_m=3300")]
    public void Summing_by_area_moves_no_coverage_by_more_than_three_thousandths(string options)
    {
        var scenario = Dense($"cell.sites=61 channel.fading=iid signaling.mode=ideal run.duration_ms=80 {options}");
        var (exact, summed) = (Emulator.Run(scenario.Set("channel.interference=exact")), Emulator.Run(scenario));

        Assert.Multiple(() =>
        {
            Assert.That(summed.PairsPerTti, Is.LessThan(exact.PairsPerTti / 3));
            Assert.That(summed.Mean("d2d_coverage"), Is.EqualTo(exact.Mean("d2d_coverage")).Within(0.003));
            if (summed.Total[Counter.CueTtis] > 1000)
            {
                Assert.That(summed.Mean("cellular_coverage"), Is.EqualTo(exact.Mean("cellular_coverage")).Within(0.003));
            }
        });
    }

    [Test]
    public void Summing_by_area_follows_links_that_move_come_go_and_change_resource([Values(0, 1.4, 30)] double speedMps)
    {
        var scenario = Dense("cell.sites=19 channel.fading=none power.scheme=max-power run.duration_ms=300 links.lifetime_ms=3000")
            .With("mobility.speed_mps", speedMps)
            .Set("mobility.model=walk signaling.start=warm signaling.location_error_m=30 signaling.location_period_ms=1000");
        var errors = Sinrs("approximate")
            .Zip(Sinrs("exact"), (summed, exact) => summed == exact ? 0 : Math.Abs((summed / exact) - 1)).ToList();

        Assert.That(errors.Max(), Is.LessThan(0.05));
        Assert.That(errors.Average(), Is.InRange(1e-7, 0.003));

        List<float> Sinrs(string interference)
        {
            List<float> sinrs = [];
            _ = new Witness(scenario.Set($"channel.interference={interference}"), run => sinrs.AddRange(run.World.Channel.Pairs.Sinr));
            return sinrs;
        }
    }

    [TestCase(500, "exact")]
    [TestCase(7000, "approximate")]
    public void A_large_file_is_summed_by_area_only_if_many_of_its_devices_pair_up(int radiusM, string expected)
    {
        // 1,200 pairs, 150 m apart, around the eNB.
        using var scratch = new ScratchFolder();
        var rows = from second in Enumerable.Range(0, 2)
                   from device in Enumerable.Range(0, 2400)
                   select $"{second},d{device},{(150 * (device / 60)) + (20 * (device % 2))},{150 * (device % 60 / 2)}";
        File.WriteAllLines(scratch.PathOf("crowd.csv"), rows.Prepend("time,device,x,y"));
        var scenario = Parse("", $"run.duration_ms=30 cell.radius_m={radiusM}").With("mobility.file", scratch.PathOf("crowd.csv"));
        string DigestUnder(string sum) => Emulator.Run(scenario.With("channel.interference", sum)).Digest;

        Assert.That(DigestUnder("exact"), Is.Not.EqualTo(DigestUnder("approximate")));
        Assert.That(DigestUnder("auto"), Is.EqualTo(DigestUnder(expected)));
    }

    [Test]
    public void Summing_by_area_keeps_a_long_links_own_signal_out_of_its_interference()
    {
        var scenario = Parse("link = [{ tx = [-400, 0], rx = [400, 0] }, { tx = [-400, 10], rx = [-400, 30] }]",
            "channel.fading=none run.drops=1 power.scheme=max-power links.release_range_m=900");

        Assert.That(Emulator.Drops(scenario.Set("channel.interference=approximate")).Links.Select(link => link.RateBpsHz),
            Is.EqualTo(Emulator.Drops(scenario).Links.Select(link => link.RateBpsHz)).Within(0.1).Percent);
    }
}
