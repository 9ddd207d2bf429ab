using static D2DEmu.Tests.Setup;

namespace D2DEmu.Tests;

/// <summary>What would exhaust the memory is refused by the checks. Nothing here runs a scenario.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class SizeLimitTests
{
    private const string Wide = "cell.guard_m=0 cell.radius_m=30000 ";

    [TestCase(300, "{ traffic = 'periodic' }", "packets.queue=1000000", "300,000,000 places in the links' queues", "packets.queue")]
    [TestCase(300, "{ traffic = 'voip', queue = 1000000 }", "", "300,000,000 places in the links' queues", "packets.queue")]
    [TestCase(0, "", Wide + "links.count=150000 packets.traffic=periodic packets.processes=256", "38,400,000 HARQ", "packets.processes")]
    [TestCase(2001, "{}", "cell.sites=7 power.scheme=wmmse", "2,001 links per cell", "power.scheme")]
    [TestCase(2001, "{}", "cell.sites=7 cell.allocation=one-to-one", "2,001 links per cell", "cell.allocation")]
    [TestCase(0, "", Wide + "links.count=28572 cell.sites=7", "200,004 links", "links.count")]
    public void A_refusal_gives_the_amount_and_names_the_key(int links, string packets, string options, string amount, string key) =>
        Assert.That(() => Check(Parse(Links(links, _ => packets), options)),
            Throws.TypeOf<BadInputException>().With.Message.Contains(amount).And.Message.Contains(key));

    [Test]
    public void Links_with_short_queues_of_their_own_do_not_count_with_the_common_one() =>
        Assert.DoesNotThrow(() => Check(Parse(Links(300, _ => "{ queue = 10 }"), "packets.traffic=voip packets.queue=1000000")));

    [Test]
    public void The_devices_of_a_file_count_for_the_cell_in_which_they_start()
    {
        using var scratch = new ScratchFolder();
        var rows = Enumerable.Range(0, 4200).Select(i => $"d{i},0,{i % 70},{i / 70}\nd{i},1,{i % 70},{i / 70}\n");
        var scenario = Dense("cell.sites=7 power.scheme=wmmse")
            .With("mobility.file", scratch.Write("crowd.csv", "device,time_s,x_m,y_m\n" + string.Concat(rows)));
        Assert.That(() => Check(ScenarioFile.Parse(ScenarioWriter.Write(scenario))),
            Throws.TypeOf<BadInputException>().With.Message.Contains("2,100 links per cell"));
    }

    [Test]
    public void Exactly_the_most_links_pass_whatever_their_density_rounds_to()
    {
        foreach (var radiusM in Enumerable.Range(30_000, 40))
        {
            Assert.DoesNotThrow(() => Check(Dense($"{Wide} cell.radius_m={radiusM} links.count=200000")), $"{radiusM} m");
        }
    }

    [Test]
    public void Too_many_environments_are_refused_however_small() => Assert.That(
        () => new EpisodeBatch(new PowerTask(Parse(LoneLink), [], new TaskOptions(1, null, true, RewardKind.SumRate, 0)),
            100_000, 1, default),
        Throws.TypeOf<BadInputException>().With.Message.Contains("10000 environments").And.Message.Contains("num_envs"));

    [Test]
    public void Links_that_differ_only_in_amounts_are_checked_as_one_and_a_wrong_amount_is_still_found()
    {
        string Own(int link, double deadlineMs) => $"{{ traffic = 'periodic', period_ms = {10 + link}, deadline_ms = {deadlineMs} }}";

        Assert.That(Parse(Links(50, link => Own(link, 20 + link))).OfEachTraffic().Count(), Is.EqualTo(1));
        Assert.That(() => Check(Parse(Links(50, link => Own(link, link == 30 ? 0.5 : 20)))),
            Throws.TypeOf<BadInputException>().With.Message.Contains("packets.deadline_ms must be at least one TTI"));
    }

    private static void Check(Scenario scenario) => ScenarioRules.Check(scenario, timed: true);

    private static string Links(int count, Func<int, string> packets) => string.Concat(Enumerable.Range(0, count)
        .Select(i => $"[[link]]\ntx = [{10 + (i % 50)}, {i / 50}]\nrx = [{10 + (i % 50)}, {60 + (i / 50)}]\npackets = {packets(i)}\n"));
}
