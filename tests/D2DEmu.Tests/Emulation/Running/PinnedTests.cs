using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using static D2DEmu.Tests.Setup;

namespace D2DEmu.Tests;

/// <summary>Any change in what the emulator does shows here, and is then either a fault or renewed on purpose.</summary>
internal sealed class PinnedTests
{
    private const string Pins = "tests/D2DEmu.Tests/Emulation/Running/pinned.txt";

    // The metrics are named, so that adding one changes no pin.
    private static readonly string[] Radio =
    [
        "cellular_coverage", "d2d_coverage", "d2d_success", "transmit_fraction", "sum_rate_bps_hz", "spectral_efficiency_bps_hz",
        "mean_power_mw", "power_efficiency_bps_hz_w", "target_met", "links",
    ];

    private static readonly string[] Protocol =
    [
        "links_formed", "links_released", "handovers", "report_age_ms", "outage_ms", "establishing_fraction", "active_fraction",
        "gated_fraction", "maintaining_fraction", "cellular_fraction", "messages_in_flight",
        .. from kind in "messages broadcast location grant sync report gains command".Split(' ')
           from fate in "sent delivered lost".Split(' ')
           select $"{kind}_{fate}",
    ];

    private static readonly string[] Packets =
        ["goodput_bps", "packet_delivery", "latency_ms", "energy_per_bit_nj", "harq_stall_fraction", "goodput_fairness"];

    private static readonly Lazy<string> OneByOne = new(() => Lines(fastPath: false));

    [Test]
    [Category("Generated")]
    public void Random_scenarios_give_their_pinned_digests_and_metrics() => Repository.AssertCurrent(Pins, OneByOne.Value);

    /// <summary>Only this test renews the hashes that let a build take the fast path, and only if both ways agree.</summary>
    [Test]
    [Category("Generated")]
    public void The_fast_path_gives_the_same_as_nodes_that_run_one_by_one()
    {
        Assert.That(Lines(fastPath: true), Is.EqualTo(OneByOne.Value), "Make the same change in Running/FastPath, or leave the fast path off.");
        Repository.AssertCurrent("src/D2DEmu.Emulation/Running/FastPath/checked.txt",
            string.Concat(FastPathGuard.Hashes.Split('|').Order(StringComparer.Ordinal).Select(line => $"{line}\n")));
    }

    [TestCase("power.scheme=dppc")]
    [TestCase("power.update=two-way")]
    [TestCase("power.update=delay-compensated")]
    [TestCase("power.update=predictive")]
    [TestCase("power.update=two-way packets.traffic=full-buffer")]
    public void Lanes_take_most_reports_and_give_the_same_digest(string options)
    {
        var scenario = Dense($"power.scheme=sddpc signaling.distance=exact run.duration_ms=300 {options}");
        var (fast, plain) = (new Witness(OnPath(scenario, true)), new Witness(OnPath(scenario, false)));

        Assert.That(((Replication)fast.Run).Stages.FastPath!.ReportsTaken,
            Is.GreaterThan(fast.Of(MessageKind.Report).Count / 2).And.GreaterThan(1000));
        Assert.That(((Replication)plain.Run).Stages.FastPath, Is.Null);
        Assert.That(fast.Results.Digest, Is.EqualTo(plain.Results.Digest));
    }

    private static Scenario OnPath(Scenario scenario, bool fastPath) => scenario.With(scenario.Parts with { FastPath = fastPath });

    private static IEnumerable<(string Name, string Toml, string Options, bool HasController)> Scenarios() =>
        Enumerable.Range(0, PinnedScenarios.Count).Select(number => (number, made: PinnedScenarios.Make(number)))
            .Select(pin => ($"{pin.number}", pin.made.Toml, pin.made.Options, pin.made.HasController)).Concat(PinnedFeatures.Make());

    private static string Lines(bool fastPath) =>
        "# scenario; of its run: digest, and hashes of the radio's metrics, the protocol's, establishment_ms and control_bits_per_s;\n"
        + "# of its drops: digest, and a hash of the metrics | the run's cellular_coverage, d2d_success and sum_rate_bps_hz\n"
        + "# | the drops' sum_rate_bps_hz | with packets, a hash of their metrics, goodput_bps and packet_delivery\n"
        + string.Concat(Scenarios().AsParallel().AsOrdered().Select(pin => $"{pin.Name} {Line(pin.Toml, pin.Options, pin.HasController, fastPath)}\n"));

    private static string Line(string toml, string settings, bool hasController, bool fastPath)
    {
        var (scenario, options) = (OnPath(Parse(toml, settings), fastPath), new RunOptions { Threads = 1 });
        var run = Emulator.Run(scenario, hasController ? options with { PowerControl = () => new PinnedScenarios.Stepper() } : options);
        var drops = Emulator.Drops(scenario, options);
        return $"{run.Digest[..10]} {Hash(run, Radio)} {Hash(run, Protocol)} {Hash(run, "establishment_ms")} "
            + $"{Hash(run, "control_bits_per_s")} {drops.Digest[..10]} {Hash(drops, [.. Radio, "iterations"])} "
            + $"| {Figures(run, "cellular_coverage", "d2d_success", "sum_rate_bps_hz")} | {Figures(drops, "sum_rate_bps_hz")}"
            + (scenario.HasPackets() ? $" | {Hash(run, Packets)} {Figures(run, "goodput_bps", "packet_delivery")}" : "");
    }

    private static string Figures(Results results, params string[] metrics) =>
        string.Join(' ', metrics.Select(name => results.Mean(name).ToString("G4", CultureInfo.InvariantCulture)));

    private static string Hash(Results results, params string[] metrics)
    {
        var figures = string.Join(' ', metrics.Select(name => results.Mean(name).ToString("R", CultureInfo.InvariantCulture)));
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.ASCII.GetBytes(figures)))[..6];
    }
}
