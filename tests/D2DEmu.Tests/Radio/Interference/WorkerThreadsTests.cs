namespace D2DEmu.Tests;

internal sealed class WorkerThreadsTests
{
    [TestCase(9000, true, 0.02)]
    [TestCase(3000, true, 0.2)]
    [TestCase(400, false, 0.02)]
    [TestCase(400, false, 0.2)]
    public void Three_threads_give_the_sinrs_of_one(int pairs, bool summarised, double cyclesPerTti) =>
        Assert.That(Sinrs(pairs, summarised, cyclesPerTti, threads: 3).SequenceEqual(Sinrs(pairs, summarised, cyclesPerTti, threads: 1)));

    [Test]
    public void A_piece_that_fails_gives_its_own_exception() => Assert.Throws<TimeoutException>(
        () => new WorkerThreads { Threads = 2 }.Each(9, piece => _ = piece < 8 ? piece : throw new TimeoutException()));

    /// <summary>While pairs move, change their powers, and leave their resource or join it.</summary>
    private static List<float> Sinrs(int pairs, bool summarised, double cyclesPerTti, int threads)
    {
        var random = new Random(6);
        var channel = new RadioChannel(new ChannelModel
        {
            Propagation = new Propagation(new PathModel(new PathSettings(4)), new Surface(), default),
            Fading = FadingKind.Clarke,
            DopplerCyclesPerTti = cyclesPerTti,
            NoiseMw = 0,
            EstimationError = 0,
            Reach = summarised ? new Reach(100, 200, 200, 400) : null,
        }, new Draws(4));
        channel.Workers.Threads = threads;
        var places = new Point[pairs];
        for (var i = 0u; i < pairs; i++)
        {
            channel.Assign(channel.Add(2 * i, (2 * i) + 1, isCue: i % 50 == 0), i % 50 == 1 ? 1 : 0);
            places[i] = new Point(random.Next(9000), random.Next(9000));
        }

        List<float> sinrs = [];
        for (var tti = 0; tti < 12; tti++)
        {
            for (var slot = 0; slot < pairs; slot++)
            {
                var at = places[slot] + new Point(0.08 * tti, 0);
                channel.Pairs.Place(slot, at, at + new Point(0, 20), 20);
                channel.Pairs.PowerMw[slot] = 1 + random.Next(9);
            }

            channel.Moved();
            channel.Assign(((50 * tti) + 1) % pairs, 0);
            channel.Assign((2 * tti) + 2, 1);
            channel.BeginTti(tti);
            channel.Measure();
            sinrs.AddRange(channel.Pairs.Sinr.Take(pairs));
        }

        Assert.That(sinrs.TrueForAll(sinr => sinr > 0));
        return sinrs;
    }
}
