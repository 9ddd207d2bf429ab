namespace D2DEmu.Tests;

internal sealed class TimelineTests
{
    [Test]
    public void A_span_holds_the_extremes_of_its_ttis_however_long_the_run()
    {
        var random = new Random(1);
        foreach (var ttis in new[] { 1, 199, 200, 201, 401, 12_345, 300_000 })
        {
            var powers = Enumerable.Range(0, ttis).Select(_ => random.Next(3) == 0 ? 0 : random.NextSingle() + 0.01f).ToArray();
            var history = new LinkHistory("a", 0);
            Array.ForEach(powers, power => history.Add(power, 2 * power, null));

            var expected = powers.Chunk(history.SpanTtis)
                .Select(chunk => (chunk.Where(power => power > 0).DefaultIfEmpty(float.PositiveInfinity).Min(), 2 * chunk.Max()));
            Assert.That(history.Spans.Select(span => (span.LeastMw, span.MostSinr)), Is.EqualTo(expected));
            Assert.That(history.Spans.Count(), Is.InRange(Math.Min(ttis, 100), 200));
        }
    }

    [TestCase(10, 100_000)]
    [TestCase(20_000, 300)]
    public void Frames_are_few_small_and_evenly_spaced(int linkCount, int ttis)
    {
        var map = new MapFrames(default);
        var links = Enumerable.Range(0, linkCount).Reverse().Select(i => default(MapLink) with { Tx = new Point(i, 0) }).ToList();
        foreach (var tti in Enumerable.Range(0, ttis).Where(tti => map.Wants(tti, isPoolTti: false)))
        {
            map.Add(tti, links, []);
        }

        Assert.That(map.Frames, Has.Count.InRange(20, 100));
        Assert.That(map.Frames.Sum(frame => frame.Links.Count), Is.LessThanOrEqualTo(40_000));
        Assert.That(map.Frames.Select(frame => frame.Tti),
            Is.EqualTo(Enumerable.Range(0, ttis).Where(tti => tti % map.Frames[1].Tti == 0)));
        Assert.That(map.Frames[^1].Links.Select(link => link.Tx.X).Order(), Is.EqualTo(Enumerable.Range(0, Math.Min(linkCount, 1000))));
    }

    [Test]
    public void A_short_run_is_filmed_whole_and_agrees_with_its_statistics()
    {
        var (timeline, results) = NewTimeline("""
            run.duration_ms = 400
            links = { density_per_m2 = 1e-5, lifetime_ms = 500 }
            cell.guard_m = 0
            signaling.sidelink.loss = 0.3
            signaling.downlink.loss = 0.3
            """);
        Assert.That(timeline.Histories.Select(history => history.Name), Is.EquivalentTo(results.Links.Select(link => link.Name)));
        foreach (var link in results.Links)
        {
            var history = timeline.Histories.Single(one => one.Name == link.Name);
            var ttis = history.CloseUps.Values.SelectMany(part => part.Ttis).ToList();
            Assert.That((history.Ttis, ttis.Count, ttis.Count(tti => tti.MostSinr >= 1)), Is.EqualTo((link.Ttis, link.Ttis, link.Covered)));
            Assert.That(ttis.Sum(tti => (double)tti.MostMw), Is.EqualTo(link.PowerMw).Within(0.01).Percent);
        }

        var reports = timeline.Histories.SelectMany(history => history.CloseUps.Values).SelectMany(part => part.Messages)
            .Count(message => message is { Kind: MessageKind.Report, IsLost: false, From: "rx", To: "tx" });
        Assert.That(reports, Is.EqualTo(results.Metrics["report_delivered"].Mean).And.GreaterThan(100));
    }

    [Test]
    public void An_unstable_loop_swings_in_every_span_of_a_long_run_and_a_stable_one_does_not()
    {
        IEnumerable<double> SwingsDb(int delayMs) => NewTimeline($$"""
            run.duration_ms = 30000
            channel.fading = "none"
            power = { scheme = "sddpc", update = "two-way" }
            signaling = { distance = "exact", report_period_ms = 1, sidelink.delay_ms = {{delayMs}} }
            cue = [{ at = [-300, 0] }]
            link = [{ tx = [100, 0], rx = [130, 0] }]
            """).Timeline.Histories[0].Spans.Skip(5).SkipLast(1).Select(span => 10 * Math.Log10(span.MostMw / span.LeastMw));

        Assert.That(SwingsDb(10), Is.Not.Empty.And.All.GreaterThan(10));
        Assert.That(SwingsDb(1), Is.Not.Empty.And.All.LessThan(0.3));
    }

    [Test]
    public void Named_links_and_links_that_form_late_are_followed_in_a_crowd()
    {
        var (timeline, _) = NewTimeline("""
            run.duration_ms = 1000
            links = { density_per_m2 = 1e-4, lifetime_ms = 500 }
            link = [{ name = "far out", tx = [700, 0], rx = [710, 0] }]
            """);
        Assert.That(timeline.Histories, Has.Count.LessThanOrEqualTo(80));
        Assert.That(timeline.Histories[0].Name, Is.EqualTo("far out"));
        Assert.That(timeline.Histories[^1].FormedTti, Is.GreaterThan(900));
    }

    [Test]
    public void The_map_of_a_drop_has_the_cues_of_that_drop()
    {
        var scenario = ScenarioFile.Parse("run.drops = 2\ncell.sites = 7");
        var frozen = Drop.Frozen(scenario);
        var cues = new Drop(new WorldPlan(frozen), new DeviceRules(frozen.NewScheme(), frozen), 0).World.Cues.Select(cue => cue.At);
        Assert.That(Timeline.OfDrop(scenario, Emulator.Drops(scenario)).Map.Frames.Single().Cues.Select(cue => cue.At), Is.EqualTo(cues));
    }

    private static (Timeline Timeline, Results Results) NewTimeline(string text)
    {
        var scenario = ScenarioFile.Parse(text);
        var timeline = new Timeline(scenario);
        return (timeline, Emulator.Run(scenario, new RunOptions { Observers = _ => [new TimelineObserver(timeline)] }));
    }
}
