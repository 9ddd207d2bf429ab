using System.Diagnostics;

namespace D2DEmu.Tests;

/// <summary>Only lower bounds on time, which a busy machine cannot break. tools/realtime.py measures how small the lag is.</summary>
internal sealed class PacingTests : ConsoleFixture
{
    [Test]
    public void Pacing_never_runs_ahead_of_the_clock_and_changes_no_result()
    {
        var watch = Stopwatch.StartNew();
        var paced = Console("until 4;speed 0.05;until 44;speed 20;resume", "small.toml", "--json").Succeeded();

        Assert.That(watch.ElapsedMilliseconds, Is.AtLeast(40 / 0.05));
        Assert.That(paced.Json.GetProperty("console").GetProperty("paced_ttis").GetInt32(), Is.EqualTo(296));
        Assert.That(paced.Digest, Is.EqualTo(Run("small.toml").Digest));
    }

    [Test]
    public void Lag_adds_up_against_the_wall_clock_and_is_reported()
    {
        using var error = new StringWriter();
        using var pacer = new Pacer(ttiMs: 1, () => Thread.Sleep(6));
        var alarm = new LagAlarm(pacer.Lag, new Log(error, quiet: false, verbose: false));
        Assert.That(alarm.Warnings, Is.Empty);

        while (pacer.Lag.Count < 10)
        {
            pacer.Step();
            alarm.Check();
        }

        Assert.That(pacer.Lag.LastMs, Is.AtLeast(10 * (6 - 1)));
        Assert.That(error.ToString(), Does.Contain("ms behind the clock"));
        Assert.That(alarm.Warnings.Single().Text, Does.Contain("of 10 paced TTIs ran more than 20 ms late"));
    }

    [Test]
    public void A_quantile_of_delays_errs_by_at_most_one_percent_upward([Values(0.5, 0.99, 1)] double share)
    {
        var (random, delays) = (new Random(1), new Delays());
        var samples = Enumerable.Range(0, 1000).Select(_ => Math.Pow(10, (6 * random.NextDouble()) - 2)).Order().ToList();
        samples.ForEach(delays.Add);

        var truth = samples[(int)Math.Ceiling(share * 1000) - 1];
        Assert.That(delays.QuantileMs(share), Is.InRange(truth, 1.01 * truth));
    }
}
