using static D2DEmu.Tests.Setup;

namespace D2DEmu.Tests;

internal sealed class LinkBudgetRuleTests
{
    private const string Urban = "channel.d2d.model=3gpp-d2d channel.enb.model=3gpp-uma links.max_power_dbm=10";

    [TestCase("[links]\nmax_power_mw = 1\nmax_power_dbm = 0", "Keep one of them")]
    [TestCase("[cell]\ncue_power_dbm = 23\ncue_power_mw = 200", "Keep one of them")]
    [TestCase("[channel]\nnoise_dbm = -100\nnoise_figure_db = 9", "Keep one of them")]
    [TestCase("[links]\ncount = 3\ndensity_per_m2 = 0", "Keep one of them")]
    [TestCase("[[event]]\nat_ms = 1\nset = { links.min_power_mw = 1e-5, links.min_power_dbm = -50 }", "Keep one of them")]
    [TestCase("[channel.d2d]\nmodel = '3gpp-d2d'\nloss_db = 100", "belongs to the model \"log-distance\"")]
    [TestCase("[channel.enb]\n\nexponent = 3", "channel.path_loss_exponent")]
    [TestCase("[channel.d2d]\nmodel = 'log-distance'\nloss_db = 10\nreference_m = 1000", "a loss of -110 dB")]
    [TestCase("[links]\n\ncount = 200001", "from 0 to 200000")]
    [TestCase("cell.sites = 7\n\nlinks.count = 100000", "the limit is 200,000")]
    [TestCase("[links]\n\nmax_power_mw = -10", "For dBm, write max_power_dbm")]
    [TestCase("[links]\nmax_power_dbm = -10\nmin_power_dbm = 0", "links.min_power_dbm (0) may not exceed links.max_power_dbm (-10)")]
    public void A_budget_that_makes_no_sense_is_refused_at_its_line(string toml, string cause) => Assert.That(
        () => ScenarioRules.Check(ScenarioFile.Parse(toml, new Origin("s.toml")), timed: true),
        Throws.TypeOf<BadInputException>().With.Message.Contains(cause).And.Message.StartsWith("s.toml:3"));

    [TestCase("links.max_power_mw=23", "looks like a power in dBm")]
    [TestCase("cell.cue_power_mw=23", "cell.cue_power_dbm = 23")]
    [TestCase($"{Urban} links.max_power_dbm=-30", "links.max_range_m, 50 m, is -13.3 dB")]
    [TestCase($"{Urban} cell.radius_m=1300", "the cell's edge, 1300 m, is -8.9 dB")]
    [TestCase($"{Urban} channel.d2d.model=log-distance channel.d2d.loss_db=148", "reference_m = 1000")]
    [TestCase($"{Urban} channel.carrier_ghz=7 cell.radius_m=200", "from 0.45 to 6 GHz")]
    [TestCase($"{Urban} channel.shadowing_db=8", "has its own shadowing")]
    [TestCase("channel.d2d.model=3gpp-d2d", "[channel.enb] is still the power law")]
    public void A_likely_slip_gets_one_warning(string options, string warning) =>
        Assert.That(ScenarioRules.Check(Dense(options), timed: false).Texts(), Has.One.Items.And.One.Contains(warning));

    [Test]
    public void An_ordinary_budget_gets_none([Values("textbook", "urban-lte", "cars")] string name) =>
        Assert.That(ScenarioRules.Check(ScenarioFile.Load(Repository.PathOf($"scenarios/{name}.toml")), timed: true), Is.Empty);

    [TestCase("links.max_power_mw = 5", "links.max_power_dbm=20", "links.max_power_mw", 100)]
    [TestCase("links.max_power_dbm = 5", "links.max_power_mw=10", "links.max_power_dbm", 10)]
    [TestCase("channel.noise_dbm = -90", "channel.noise_figure_db=9", "channel.noise_dbm", -112.447275)]
    [TestCase("channel.noise_figure_db = 9", "channel.noise_dbm=-90", "channel.noise_dbm", -90)]
    [TestCase("links.density_per_m2 = 1", "links.count=20", "links.density_per_m2", 2.546479e-5)]
    [TestCase("links.count = 20", "cell.sites=7", "links.density_per_m2", 3.079201e-5)]
    [TestCase("links.count = 20", "links.density_per_m2=1e-5", "links.density_per_m2", 1e-5)]
    [TestCase("channel.d2d.model = '3gpp-d2d'", "links.max_range_m=45", "power.g_min_db", -95.656)]
    [TestCase("channel.d2d.model = '3gpp-v2v-highway'", "links.max_range_m=45 channel.d2d.gain_db=3", "power.g_min_db", -70.485)]
    [TestCase("channel.path_loss_exponent = 3", "", "power.g_min_db", -70)]
    public void The_last_way_to_give_a_value_wins_also_in_a_written_scenario(string toml, string options, string key, double value)
    {
        var written = ScenarioWriter.Write(Parse(toml));

        Assert.That(new[] { Parse(toml, options), Parse(written, options), Parse(ScenarioWriter.Write(Parse(toml, options))) }
            .Select(scenario => (double)scenario[key]!), Is.EqualTo(new[] { value, value, value }).Within(0.001).Percent);
    }

    [TestCase("channel.d2d.model=3gpp-d2d")]
    [TestCase("channel.enb.model=log-distance")]
    [TestCase("channel.enb.gain_db=3")]
    public void Analyze_refuses_other_models_and_points_to_drops(string option) => Assert.That(
        new CommandLine(Repository.Root).Run("analyze", "scenarios/dense.toml", "--set", option),
        Has.Property("ExitCode").EqualTo(2).And.Property("Error").Contains("drops"));
}
