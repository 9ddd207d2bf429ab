using static D2DEmu.Tests.Setup;

namespace D2DEmu.Tests;

/// <summary>Mode selection and its signaling on a lone link, with times worked out from the channels' delays of 4 ms.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class ModeTests
{
    // The link is 30 m long and 100 m from the eNB, so its loss is 40·log10(0.3) = −20.9 dB against the eNB's.
    private const string Warm = "signaling.start=warm run.duration_ms=400 power.scheme=max-power cell.relay=true "
        + "signaling.uplink.delay_ms=4 signaling.downlink.delay_ms=4 ";

    private static readonly string ThereAndBack = Event(100, "links.mode_bias_db", -30) + Event(250, "links.mode_bias_db", 0);

    [TestCase("links.mode_selection=loss links.mode_bias_db=-21", 1)]
    [TestCase("links.mode_selection=loss links.mode_bias_db=-20.8", 0)]
    [TestCase("links.mode_selection=cellular", 1)]
    [TestCase("links.mode_selection=range links.max_range_m=10", 1)]
    [TestCase("links.mode_selection=direct links.max_range_m=10", 0)]
    public void A_pair_begins_in_the_mode_of_its_rule_without_hysteresis_or_messages(string options, double cellular)
    {
        var scenario = Parse(LoneLink, Warm + options);
        foreach (var run in new[] { Emulator.Run(scenario), Emulator.Run(scenario.Set("signaling.mode=ideal")) })
        {
            Assert.That((run.Mean("cellular_fraction"), run.Mean("mode_sent"), run.Mean("mode_switches")), Is.EqualTo((cellular, 0, 0)));
            Assert.That(run.Total[Counter.RelayedTtis], Is.EqualTo(200 * cellular));
        }

        Assert.That(Emulator.Drops(scenario.Set("run.drops=1")).Mean("transmit_fraction"), Is.EqualTo(1 - cellular));
    }

    [TestCase(-22.8, 0)]
    [TestCase(-23, 1)]
    public void A_direct_pair_leaves_only_past_the_hysteresis(double biasDb, int switches) => Assert.That(
        Emulator.Run(Parse(LoneLink + Event(100, "links.mode_bias_db", biasDb), Warm + "links.mode_selection=loss")).Mean("mode_switches"),
        Is.EqualTo(switches));

    [Test]
    public void A_switch_to_cellular_takes_a_message_up_and_a_grant_down()
    {
        List<int> turns = [];
        var witness = new Witness(Parse(LoneLink + ThereAndBack, Warm + "links.mode_selection=loss"),
            run => turns.AddRange(run.RelayedSenders.Select(_ => run.Now)));

        Assert.That(witness.Of(MessageKind.Mode).Select(message => message.SentTti), Is.EqualTo(new[] { 100, 250 }));
        Assert.That(turns, Is.EqualTo(Enumerable.Range(0, 70).Select(turn => 110 + (2 * turn))));
        Assert.That(witness.Results.Mean("mode_switches"), Is.EqualTo(2));
        Assert.That(witness.Results.Mean("switch_ms"), Is.EqualTo((10 + witness.States[^1].Tti - 250) / 2.0));
    }

    [Test]
    public void An_unanswered_mode_goes_again_in_each_location_period() => Assert.That(
        new Witness(Parse(LoneLink + Event(100, "links.mode_bias_db", -30),
            Warm + "links.mode_selection=loss signaling.downlink.loss=1 signaling.location_period_ms=120"))
            .Of(MessageKind.Mode).Select(message => message.SentTti), Is.EqualTo(new[] { 100, 220, 340 }));

    [TestCase("range", LinkState.Cellular)]
    [TestCase("direct", LinkState.Establishing)]
    public void A_pair_whose_sidelink_is_dead_goes_through_the_enb(string selection, object state) => Assert.That(
        new Witness(Parse(LoneLink, Warm + $"links.mode_selection={selection} signaling.sidelink.loss=1 signaling.link_timeout_ms=50")).States[^1],
        Is.EqualTo((50, state)));

    [Test]
    public void A_network_without_d2d_has_no_sidelink_messages()
    {
        var run = Emulator.Run(Parse(LoneLink, "links.mode_selection=cellular run.duration_ms=300"));

        Assert.That((run.Mean("sync_sent"), run.Mean("report_sent"), run.Mean("mode_sent")), Is.EqualTo((0, 0, 1)));
        Assert.That(run.Mean("relayed_rate_bps_hz"), Is.Positive);
    }

    [Test]
    public void Pairs_spread_over_the_resources_and_prefer_the_nearest_cue()
    {
        var links = string.Concat(new[] { 200, 210, 220 }.Select(x => $"[[link]]\ntx = [{x}, 0]\nrx = [{x}, 20]\n"));
        var scenario = Parse($"[[cue]]\nat = [-300, 0]\n[[cue]]\nat = [300, 0]\n{links}", "links.mode_selection=cellular run.drops=1");

        foreach (var results in new[] { Emulator.Drops(scenario), Emulator.Run(scenario), Emulator.Run(scenario.Set("signaling.mode=ideal")) })
        {
            Assert.That(results.Links.Select(link => link.Resource), Is.EqualTo(new[] { 1, 0, 1 }));
        }
    }

    [TestCase("", true)]
    [TestCase("cell.relay=true", false)]
    public void Silent_cellular_pairs_with_packets_get_a_warning(string options, bool warns) => Assert.That(
        Emulator.Run(Parse(LoneLink, $"packets.traffic=periodic links.max_range_m=10 {options}")).Codes().Contains("cellular-is-silent"),
        Is.EqualTo(warns));

    [Test]
    public void Relaying_is_idle_under_direct_only_without_an_own_algorithm([Values] bool isControlled) => Assert.That(
        IdleSettings.Lacking(ModeKeys.Relay, Dense("links.mode_selection=direct cell.relay=true"), new RunKind(IsTimed: false, isControlled)),
        isControlled ? Is.Null : Is.Not.Null);

    [Test]
    public void An_ad_hoc_network_has_no_cellular_figures(
        [Values("cell.cue_power_mw=0", "cell.cue_power_dbm=-inf")] string none, [Values("dppc", "centralized", "wmmse", "flashlinq")] string scheme)
    {
        var scenario = Dense($"{none} power.scheme={scheme} power.tolerance_db=3 run.duration_ms=100 run.drops=40 signaling.start=warm");
        foreach (var results in new[] { Emulator.Run(scenario.Set("packets.traffic=full-buffer")), Emulator.Drops(scenario) })
        {
            Assert.That(results.Metrics.Where(metric => metric.Key.StartsWith("cellular_", StringComparison.Ordinal))
                .Where(metric => metric.Key != "cellular_fraction")
                .Select(metric => metric.Value.Mean), Is.Not.Empty.And.All.Null);
            Assert.That(results.Mean("total_rate_bps_hz"), Is.EqualTo(results.Mean("sum_rate_bps_hz")).And.Positive);
            Assert.That(results.Warnings, Has.None.Contains("CUE"));
        }

        Assert.Throws<BadInputException>(() => Emulator.Drops(scenario.Set("cell.relay=true")));
    }
}
