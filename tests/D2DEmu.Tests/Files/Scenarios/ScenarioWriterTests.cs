namespace D2DEmu.Tests;

internal sealed class ScenarioWriterTests
{
    /// <summary>Uses every form that a scenario has.</summary>
    public const string Everything = """
        run.seed = 9223372036854775807
        channel = { noise_dbm = -inf, doppler_hz = "auto" }

        [power]
        scheme = "sddpc"
        beta_max_db = 12.000000000000002

        [signaling.uplink]
        delay_log = { file = "ping.csv", column = "rtt" }

        [mobility]
        file = ["a.xml", 'b "quoted".xml']
        origin = [1400, -0.0]

        [[enb]]
        at = [1e-7, 0.1]

        [[cue]]
        at = [[0, 1, 2], [0.125, 3, 4]]
        site = 0

        [[link]]
        name = "tab\there \\ \u007f \ufffd é 📡"
        tx = "car0"
        rx = [1, 2]
        gain_log = { file = "drive.csv", column = "RSRP", reference_dbm = -10 }

        [[event]]
        at_ms = 7.5
        set = { power.target_db = 3, signaling.sidelink.delay_log = "ping.csv" }

        [[event]]
        at_ms = 1
        add = { name = "late", tx = [1, 2], rx = [3, 4] }

        [[event]]
        at_ms = 2
        move = { device = "late.rx", to = [5, 6] }

        [[event]]
        at_ms = 3
        remove = "late"
        """;

    [Test]
    public void A_written_scenario_means_the_same_in_another_folder()
    {
        var scenario = ScenarioFile.Parse(Everything);
        var again = ScenarioFile.Parse(ScenarioWriter.Write(scenario), new Origin("copy.toml", Folder: Path.GetTempPath()));
        Assert.Multiple(() =>
        {
            Assert.That(Settings.All.Select(again.TomlOf), Is.EqualTo(Settings.All.Select(scenario.TomlOf)));
            Assert.That(again.Parts.Events.Select(e => (e.AtMs, e.Describe())),
                Is.EqualTo(scenario.Parts.Events.Select(e => (e.AtMs, e.Describe()))));
            Assert.That(again.Parts.Links.Single().Name, Is.EqualTo("tab\there \\ \u007f \ufffd é 📡"));
            Assert.That(again.Parts.Links.Single().GainLog!.ToToml(), Is.EqualTo(scenario.Parts.Links[0].GainLog!.ToToml()));
            Assert.That(DeviceTables.ToToml(again.Parts.Cues.Single().At), Is.EqualTo(new[] { new[] { 0, 1, 2.0 }, [0.125, 3, 4] }));
            Assert.That((again.Parts.Cues[0].Site, again.Parts.Enbs.Single().At.X), Is.EqualTo((0, 1e-7)));
        });
    }

    [Test]
    public void Derived_keys_go_on_following_in_a_written_scenario()
    {
        var text = ScenarioWriter.Write(Scenario.Default.With("power.beta_max_db", 20));
        var changed = ScenarioFile.Parse(text).With("power.target_db", 5).With("links.max_range_m", 30);
        Assert.That(text,
            Does.Contain("\n# beta_min_db = 1 ").And.Contain("\ndensity_per_m2 = 5e-5  # default\n").And.Contain("\nradius_m = 500\n"));
        Assert.That(
            new[] { changed["power.beta_min_db"], changed["power.beta_max_db"], changed["links.release_range_m"],
                changed["mobility.tether_m"] },
            Is.EqualTo(new[] { 6, 20, 60, 30 }));
    }

    [Test]
    public void Any_number_reads_back_to_the_same_bits()
    {
        var random = new Random(1);
        for (var i = 0; i < 20_000; i++)
        {
            var number =
                i % 2 == 0 ? BitConverter.Int64BitsToDouble(random.NextInt64()) : -Math.Round(Math.Pow(10, 22 * random.NextDouble()));
            if (!double.IsNaN(number))
            {
                Assert.That(TomlValue.Number(TomlReader.Read(TomlText.Pair("x", number), default)["x"]), Is.EqualTo(number));
            }
        }
    }
}
