using static D2DEmu.Tests.Setup;

namespace D2DEmu.Tests;

/// <summary>What an <see cref="IEnbControl"/> is shown, and what its answers do.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class EnbControlTests
{
    private const string TwoByTwo = """
        run = { duration_ms = 60, drops = 1 }
        channel.fading = "none"
        power.scheme = "max-power"
        signaling = { distance = "exact", start = "warm", report_period_ms = 1, uplink.delay_ms = 3, downlink.delay_ms = 2 }
        cue = [{ at = [-300, 0] }, { at = [0, 200] }]
        link = [{ name = "a", tx = [100, 0], rx = [130, 0] }, { name = "b", tx = [0, -250], rx = [0, -290] }]

        """;

    [Test]
    public void The_view_has_the_gains_of_the_geometry([Values("drop", "ideal", "protocol")] string how)
    {
        CellView cell = null!;
        Go(how, "", new Control(seen => (cell = seen) is null ? null! : new(), EnbGains.All));
        static double Gain(double x, double y) => Math.Pow((x * x) + (y * y), -2);

        var a = cell.Links[0];
        double[] shown = [.. a.Gain, .. a.ToEnb, .. a.FromCues, .. a.FromLinks(), .. cell.Links[1].FromLinks(),
            .. cell.Cues.Select(cue => cue.Gain ?? 0)];
        Assert.That(shown, Is.EqualTo(
            [Gain(30, 0), Gain(100, 0), Gain(430, 0), Gain(130, 200), 0, Gain(130, 250), Gain(100, 290), 0, Gain(300, 0), Gain(0, 200)])
            .Within(0.01).Percent);
        Assert.That((a.Name, a.InCell, a.Tx, a.Rx, a.AgeMs),
            Is.EqualTo(("a", true, (100.0, 0.0), (130.0, 0.0), how == "protocol" ? 4 : 0)));
        Assert.That((cell.Cues[1].At, cell.Cues[1].MaxPowerMw), Is.EqualTo(((0.0, 200.0), 100)));
    }

    [Test]
    public void The_view_of_a_drop_foretells_every_sinr([Values] bool perResource, [Values("static", "iid", "clarke")] string fading)
    {
        var (expected, found) = (new List<double>(), new List<double>());
        CellDecision Decide(CellView cell)
        {
            var band = (int link) => perResource ? link % 3 : 0;
            expected.AddRange(cell.Links.Select((link, i) => 0.1 * link.Gain[band(i)] / (cell.Device.NoiseMw + (40 * link.FromCues[i % 3])
                + link.FromLinks(band(i)).Where((_, other) => other % 3 == i % 3).Sum(gain => 0.1 * gain))));
            expected.AddRange(cell.Cues.Select((cue, resource) => 40 * cue.Gain!.Value / (cell.EnbNoiseMw
                + cell.Links.Where((_, i) => i % 3 == resource).Sum(link => 0.1 * link.ToEnb[band(resource)]))));
            return new() { Resources = [.. cell.Links.Select((_, i) => i % 3)], CuePowersMw = [40, 40, 40] };
        }

        var scenario =
            Dense($"cell.cues=3 links.count=8 power.scheme=max-power run.duration_ms=5 signaling.mode=ideal channel.fading={fading} "
            + $"channel.shadowing_db=6 channel.fading_per_resource={(perResource ? "true" : "false")}");
        Emulator.Run(scenario, new RunOptions
        {
            EnbControl = () => new Control(Decide, EnbGains.All),
            Observers = _ => [new EachTti(run => found.AddRange(run.World.Pairs.Select(pair => pair.Slot)
                .Concat(run.World.Cues.Select(cue => cue.Slot)).Select(slot => (double)run.World.Channel.Pairs.Sinr[slot])))],
        });

        Assert.That(found, Has.Count.GreaterThan(50).And.EqualTo(expected).Within(0.5).Percent);
    }

    [TestCase(EnbGains.None, true, 0, 0)]
    [TestCase(EnbGains.Cues, false, 1, 1 + 2)]
    [TestCase(EnbGains.Cues, true, 2, 2 + 2)]
    [TestCase(EnbGains.All, false, 1, 2 + 2)]
    [TestCase(EnbGains.All, true, 2, (2 * 2) + 2)]
    public void It_pays_for_the_gains_that_it_asks_for(EnbGains gains, bool fading, int bands, int paidFor)
    {
        var seen = new List<CellView>();
        var results =
            Go("protocol", "channel.fading=clarke channel.fading_per_resource=true run.warmup_ms=20 signaling.location_period_ms=10",
            new Control(cell => Keep(seen, cell, new()), gains, fading));

        var locationBits = 100 * 6 * 96;
        Assert.That(results.Mean("uplink_bits_per_s") - locationBits, Is.EqualTo(paidFor == 0 ? 0 : 2000 * (56 + (24 * paidFor))));
        Assert.That(seen.Count(cell => cell.Tti >= 20), Is.EqualTo(gains == EnbGains.None ? 4 : 40));
        Assert.That((seen[^1].Links.Count, seen[^1].Links[0].Gain.Length), Is.EqualTo((2, bands)));
        Assert.That(seen.Where(cell => bands > 0).Select(cell => cell.Links[0].Gain[0]).Distinct().Count(), fading && bands > 0
            ? Is.GreaterThan(9) : Is.LessThan(2));
    }

    [Test]
    public void A_null_leaves_the_choice_to_the_scenario([Values("drop", "ideal", "protocol")] string how,
        [Values("power.scheme=sddpc power.update=two-way", "power.scheme=edppc cell.cue_control=fractional")] string options)
    {
        var scenario = Dense($"run.duration_ms=100 run.drops=20 signaling.start=warm {options}");
        scenario = how == "ideal" ? scenario.Set("signaling.mode=ideal") : scenario;
        Results Run(RunOptions with) => how == "drop" ? Emulator.Drops(scenario, with) : Emulator.Run(scenario, with);

        var own = Run(new RunOptions { EnbControl = () => new Control(cell => new() { PowersMw = new double?[cell.Links.Count] }) });
        Assert.That(own.Digest, Is.EqualTo(Run(new RunOptions()).Digest));
    }

    [Test]
    public void An_answer_is_capped_and_obeyed([Values("drop", "ideal", "protocol")] string how, [Values("sddpc", "wmmse")] string scheme)
    {
        var results = Go(how, $"power.scheme={scheme}",
            new Control(_ => new() { Resources = [1, 1], PowersMw = [1e9, scheme == "wmmse" ? null : 0.02], CuePowersMw = [1e9, 7] }));

        Assert.That(results.Links.Select(link => link.Resource), Is.All.EqualTo(1));
        Assert.That(results.Links.Select(link => link.PowerMw / link.Ttis), Is.EqualTo([0.1, scheme == "wmmse" ? 0.1 : 0.02]).Within(1e-6));
        Assert.That(results.Cues.Select(cue => cue.PowerMw / results.Links[0].Ttis), Is.EqualTo([100, 7]).Within(1e-4));
    }

    [Test]
    public void A_link_is_silent_until_its_first_command()
    {
        var (asked, powers) = (new List<CellView>(), new List<float>());
        Emulator.Run(Parse(TwoByTwo, "signaling.start=cold"), new RunOptions
        {
            EnbControl = () => new Control(cell => Keep(asked, cell, new())),
            Observers = _ => [new EachTti(run => powers.Add(run.World.Channel.Pairs.PowerMw[run.Links[0].Slot]))],
        });

        Assert.That(powers.FindIndex(powerMw => powerMw > 0),
            Is.EqualTo(asked.First(cell => cell.Links.Any(link => link.Id == 0)).Tti + 3));
    }

    [Test]
    public void A_pair_that_is_sent_to_cellular_stays_listed_and_comes_back([Values("ideal", "protocol")] string how, [Values] bool relays)
    {
        var (asked, seen) = (new List<CellView>(), new List<(LinkState State, bool IsRelayed)>());
        Emulator.Run(Parse(TwoByTwo, $"signaling.mode={how} cell.relay={(relays ? "true" : "false")}"), new RunOptions
        {
            EnbControl = () => new Control(cell => Keep(asked, cell, new() { Cellular = [cell.Tti is >= 10 and < 40, null] })),
            Observers = _ => [new EachTti(run => seen.Add((run.Links[0].State, run.Links[0].Pair.Uplink is not null)))],
        });

        var delay = how == "ideal" ? 0 : 3;
        Assert.That(seen.Index().Where(tti => tti.Item.State == LinkState.Cellular).Select(tti => tti.Index),
            Is.EqualTo(Enumerable.Range(10 + delay, 30)));
        Assert.That((seen[35].IsRelayed, seen[^1]), Is.EqualTo((relays, (LinkState.Active, false))));
        Assert.That(asked.Single(cell => cell.Tti == 39).Links[0] is { IsCellular: true, AgeMs: <= 4 });
    }

    [Test]
    public void A_drop_sends_a_pair_to_cellular([Values] bool relays)
    {
        var results = Go("drop", relays ? "cell.relay=true run.drops=20"
            : "", new Control(_ => new() { Cellular = [true, false], PowersMw = [1, 1] }));

        Assert.That(results.Links.Select(link => link.State), Is.EqualTo([LinkState.Cellular, LinkState.Active]));
        Assert.That((results.Mean("transmit_fraction"), results.Mean("relayed_rate_bps_hz") > 0), Is.EqualTo((0.5, relays)));
    }

    [Test]
    public void Too_many_gains_are_refused_before_the_run() => Assert.That(
        () => Emulator.Drops(Dense("links.count=3000"), new RunOptions { EnbControl = () => new Control(_ => new(), EnbGains.All) }),
        Throws.TypeOf<BadInputException>().With.Message.Contains("gains for one eNB"));

    [Test]
    public void A_fault_names_the_cell_and_the_time() => Assert.That(
        () => Go("protocol", "", new Control(cell => new() { PowersMw = [0, cell.Tti == 9 ? double.NaN : 0] })),
        Throws.InvalidOperationException.With.Message.Contains("for cell 0 at 9 ms: it gave link \"b\" a power of nan mW"));

    private static CellDecision Keep(List<CellView> seen, CellView cell, CellDecision decision)
    {
        seen.Add(cell);
        return decision;
    }

    private static Results Go(string how, string options, Control control) => how == "drop"
        ? Emulator.Drops(Parse(TwoByTwo, options), new RunOptions { EnbControl = () => control })
        : Emulator.Run(Parse(TwoByTwo, $"signaling.mode={how} {options}"), new RunOptions { EnbControl = () => control });

    private sealed record Control(Func<CellView, CellDecision> Answer, EnbGains Gains = EnbGains.Cues, bool Fading = true) : IEnbControl
    {
        public CellDecision Decide(CellView cell) => Answer(cell);
    }

    private sealed class EachTti(Action<IRunView> look) : RunObserver
    {
        private IRunView run = null!;

        public override void Started(IRunView started) => run = started;

        public override void TtiMeasured() => look(run);
    }
}
