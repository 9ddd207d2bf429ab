namespace D2DEmu.Tests;

internal sealed class ControlRateConsoleTests : ConsoleFixture
{
    [Test]
    public void A_typed_rate_shows_in_the_watch_the_trace_and_its_replay()
    {
        const string Commands = "until 50;set signaling.uplink.rate_bps=20000;watch near;until 100;unwatch;stats;resume";
        var typed = Console(Commands, "small.toml", "--set", "power.scheme=flashlinq", "--set", "run.warmup_ms=50",
            "--set", "run.window_ms=50", "--trace", "t.sqlite", "--out", "out").Succeeded();
        var replay = new CommandLine(Folder.Root)
            .Run("replay", "t.sqlite", "--verify", "--json", "--no-report", "--out", "replay").Succeeded();
        var replaced = TraceBench.Query(Folder.PathOf("t.sqlite"),
            "SELECT count(*) FROM messages WHERE kind = 'gains' AND cause = 'replaced' AND sent_ms >= 50");

        Assert.That(typed.Out,
            Does.Contain("near gains rx→enb LOST, replaced").And.Match("uplink_wait_ms +[1-9]").And.Contain("Age of gains"));
        Assert.That(replay.Mean("uplink_bits_per_s"), Is.EqualTo(20_000).Within(2).Percent);
        Assert.That(replay.Mean("gains_lost"), Is.Positive.And.EqualTo(replaced[0][0]));
        Assert.That(replay.Out, Does.Contain("control-channel-full"));
    }
}
