namespace D2DEmu.Tests;

/// <summary>The short cuts of a matching's drops give the bits of the general code.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class ManyPathsAtOnceTests
{
    private const int Cues = 21, Links = 19;

    [Test]
    public void Three_pairs_on_one_more_resource_change_no_other_sinr(
        [Values("None", "Static")] string kind, [Values(0, 8)] double shadowingDb, [Values] bool perResource)
    {
        var (few, crowded) = (Channel(kind, shadowingDb, perResource), Channel(kind, shadowingDb, perResource));
        var crowd = Enumerable.Range(0, 3).Select(i => crowded.Add((uint)i, 7, isCue: false)).ToList();
        for (var tti = 0; tti < 8; tti++)
        {
            // The crowd comes and goes, links change their resources in every other TTI, and one moves in each.
            crowd.ForEach(slot => crowded.Assign(slot, tti is 3 or 4 ? RadioPairs.NoResource : Cues));
            foreach (var channel in new[] { few, crowded })
            {
                for (var link = 0; link < Links; link++)
                {
                    channel.Assign(Cues + link, (link + (tti / 2)) % Cues);
                }

                channel.Pairs.TxX[Cues + tti] += 30;
                channel.Moved();
                channel.BeginTti(tti);
                channel.Measure();
                channel.Pairs.PowerMw[Cues + tti] *= 2;
            }

            Assert.That(few.Pairs.Sinr[..(Cues + Links)], Is.EqualTo(crowded.Pairs.Sinr[..(Cues + Links)]).And.All.Positive);
            Assert.That(few.Paths, Is.EqualTo((4 * Links) + Cues - Links));
            Assert.That(Terms(few), Is.EqualTo(Terms(crowded)).And.Count.EqualTo(2 * Links));
        }

        static List<Heard> Terms(RadioChannel channel) =>
            [.. Enumerable.Range(0, Cues + Links).SelectMany(channel.InterferenceTerms).Where(term => term.Mw > 0)];
    }

    [Test]
    public void Gains_into_all_receivers_at_once_are_those_into_each(
        [Values("Static", "Iid", "Clarke")] string kind, [Values(0, 8)] double shadowingDb, [Values] bool perResource)
    {
        var channel = Channel(kind, shadowingDb, perResource);
        int[] cues = [.. Enumerable.Range(0, Cues)], links = [.. Enumerable.Range(Cues, Links)];
        var (gains, means) = (new float[Links * Cues], new float[Links * Cues]);
        channel.BeginTti(5);
        for (var i = 0; i < Links; i++)
        {
            channel.GainsOnTheirResources(links[i], cues, gains.AsSpan(i * Cues));
            channel.MeanGainsInto(links[i], cues, means.AsSpan(i * Cues));
        }

        Assert.That(channel.GainsBetween(cues, links, withFading: true), Is.EqualTo(gains).And.All.Positive);
        Assert.That(channel.GainsBetween(cues, links, withFading: false), Is.EqualTo(means).And.All.Positive);
    }

    /// <summary>The CUEs are on their resources, and the links on none.</summary>
    private static RadioChannel Channel(string kind, double shadowingDb, bool perResource)
    {
        Propagation Paths(double exponent) =>
            new(new PathModel(new PathSettings(exponent) { ShadowingDb = shadowingDb }), new Surface(), new Draws(1).For((long)exponent));
        var channel = new RadioChannel(new ChannelModel
        {
            Propagation = Paths(4),
            EnbPropagation = Paths(3),
            Fading = Enum.Parse<FadingKind>(kind),
            FadingPerResource = perResource,
            DopplerCyclesPerTti = kind == "Clarke" ? 0.1 : 0,
            NoiseMw = 1e-15,
            EstimationError = 0,
            Reach = null,
        }, new Draws(4));
        var random = new Random(5);
        for (var i = 0; i < Cues + Links; i++)
        {
            var slot = channel.Add((uint)random.Next(), (uint)random.Next(), isCue: i < Cues);
            var tx = new Point(random.Next(1, 500), random.Next(1, 500));
            var rx = i < Cues ? default : tx + new Point(20, 5);
            channel.Pairs.Place(slot, tx, rx, tx.DistanceTo(rx));
            channel.Pairs.PowerMw[slot] = 1 + i;
            channel.Assign(slot, i < Cues ? i : RadioPairs.NoResource);
        }

        return channel;
    }
}
