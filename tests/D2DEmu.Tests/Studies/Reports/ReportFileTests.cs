using System.Globalization;
using System.Xml.Linq;

namespace D2DEmu.Tests;

internal sealed class ReportFileTests
{
    private ScratchFolder folder = null!;

    private string Page => File.ReadAllText(folder.PathOf("out/report.html"));

    [SetUp]
    public void MakeFolder() => folder = new ScratchFolder();

    [TearDown]
    public void RemoveFolder() => folder.Dispose();

    [Test]
    public void The_page_opens_on_the_summarys_figures_with_its_caveat_and_warnings()
    {
        var outcome =
            Run("run", "run.duration_ms = 300\npower = { scheme = 'sddpc', update = 'two-way' }\nsignaling.sidelink.delay_ms = 40");
        var interval = outcome.Json.GetProperty("metrics").GetProperty("d2d_coverage").GetProperty("ci95");
        Assert.That(Page, Does.Contain(string.Create(CultureInfo.InvariantCulture,
            $"D2D coverage</dt><dd><b>{outcome.Mean("d2d_coverage"):F3}</b> "
            + $"{interval[0].GetDouble():F3} to {interval[1].GetDouble():F3}<")));
        Assert.That(Page, Does.Contain("this one layout only").And.Contain("will oscillate").And.Contain(outcome.Digest));
    }

    [Test]
    public void Every_figure_is_a_well_formed_file_that_a_later_run_knows_as_its_own()
    {
        const string Scenario = "run.duration_ms = 200\ncell.sites = 7\npackets.traffic = 'voip'\nsignaling.sidelink.medium = 'pool'"
            + "\npower.scheme = 'itlinq'\nsignaling.uplink.rate_bps = 1e6";
        var digest = Run("run", Scenario).Digest;
        var figures = Directory.GetFiles(folder.PathOf("out/figures"));
        Assert.That(figures.Select(path => $"figures/{Path.GetFileName(path)}"), Is.EquivalentTo(RunReport.FigureFiles));
        Assert.That(figures.Select(path => XDocument.Load(path).Root!.Name.LocalName), Is.All.EqualTo("svg"));

        var mine = folder.Write("out/figures/mine.svg", "");
        Assert.That(Run("run", Scenario, "--no-report", "--force").Digest, Is.EqualTo(digest));
        Assert.That(Directory.GetFiles(folder.PathOf("out/figures")), Is.EqualTo(new[] { mine }));
        Assert.That(folder.PathOf("out/report.html"), Does.Not.Exist);
    }

    [TestCase("[[link]]\ntx = [100, 0]\nrx = [110, 0]", true)]
    [TestCase("[[link]]\ntx = [100, 0]\nrx = [[0, 110, 0], [50, 180, 0]]", false)]
    [TestCase("[[link]]\nname = 'a'\ntx = [100, 0]\nrx = [110, 0]\n[[event]]\nat_ms = 20\nmove = { device = 'a.rx', to = [180, 0] }",
        false)]
    [TestCase("mobility = { model = 'walk', drift_mps = 1 }", false)]
    public void Goodput_is_drawn_against_length_only_for_links_that_keep_their_length(string links, bool isDrawn)
    {
        Run("run", $"run.duration_ms = 50\npackets.traffic = 'full-buffer'\n{links}");
        Assert.That(File.Exists(folder.PathOf("out/figures/by-length.svg")), Is.EqualTo(isDrawn));
    }

    [Test]
    public void A_file_in_the_place_of_the_figures_is_refused_before_the_run()
    {
        folder.Write("out/figures", "mine");
        folder.Write("s.toml", "");
        var outcome = new CommandLine(folder.Root).Run("run", "s.toml", "--out", "out", "--force");
        Assert.That((outcome.ExitCode, File.ReadAllText(folder.PathOf("out/figures"))), Is.EqualTo((2, "mine")));
    }

    [Test]
    public void The_page_is_the_same_on_any_number_of_threads()
    {
        const string Scenario = "run = { duration_ms = 200, replications = 3 }";
        Run("run", Scenario, "--threads", "1");
        var first = Page;
        Run("run", Scenario, "--threads", "3", "--force");
        Assert.That(Page, Is.EqualTo(first));
    }

    [Test]
    public void A_run_twenty_times_as_long_has_a_page_of_about_the_same_size()
    {
        Run("run", "run = { duration_ms = 3000, window_ms = 10 }\nlinks.density_per_m2 = 3e-6");
        var shorter = Page.Length;
        Run("run", "run = { duration_ms = 60000, window_ms = 10 }\nlinks.density_per_m2 = 3e-6", "--force");
        Assert.That(Page, Has.Length.LessThan(1.5 * shorter).And.Contain("Each point covers 240 ms"));
    }

    [Test]
    public void A_large_network_says_what_it_leaves_out()
    {
        Run("run", "run.duration_ms = 2\ncell.sites = 127\nlinks.density_per_m2 = 2e-5");
        Assert.That(Page, Does.Contain("1,000 links at most").And.Contain("links were followed").And.Contain("first 100 of 127 cells"));
    }

    [TestCase("run")]
    [TestCase("drops")]
    public void Work_that_is_interrupted_at_once_still_has_a_page_that_says_so(string command)
    {
        folder.Write("s.toml", "cell.sites = 7");
        var outcome = (new CommandLine(folder.Root) { Cancellation = new CancellationToken(true) }).Run(command, "s.toml", "--out", "out");
        Assert.That(outcome.ExitCode, Is.EqualTo(130));
        Assert.That(Page, Does.Contain("These results are partial"));
    }

    [Test]
    public void The_rehearsal_reaches_the_charts_and_the_map() =>
        Assert.That(ReportPrecompiler.Render().Select(file => file.Name),
            Is.SupersetOf(new[] { "figures/report-age.svg", "figures/map.svg" }));

    private Outcome Run(string command, string scenario, params string[] more)
    {
        folder.Write("s.toml", scenario);
        return new CommandLine(folder.Root).Run([command, "s.toml", "--out", "out", "--json", .. more]).Succeeded();
    }
}
