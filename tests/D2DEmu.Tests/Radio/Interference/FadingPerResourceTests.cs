using MathNet.Numerics.Statistics;

namespace D2DEmu.Tests;

[Parallelizable(ParallelScope.All)]
internal sealed class FadingPerResourceTests
{
    private static readonly object?[][] Laws = [["Clarke", 0.0056], ["Clarke", 0.2], ["Clarke", null], ["Iid", 0.0], ["Static", 0.0]];

    [TestCaseSource(nameof(Laws))]
    public void Two_resources_fade_without_correlation_and_by_the_same_law(string kind, double? cyclesPerTti)
    {
        const int Pairs = 4000;
        var channel = Channel(kind, cyclesPerTti, Pairs);
        channel.BeginTti(3);
        foreach (var offset in (int[])[0, 1])
        {
            var powers = Enumerable.Range(0, Pairs).Select(receiver =>
            {
                var (gains, mean, transmitter) = (new float[3], new float[1], (receiver + offset) % Pairs);
                channel.GainsByResource(transmitter, receiver, gains);
                channel.MeanGainsInto(receiver, [transmitter], mean);
                return Array.ConvertAll(gains, gain => (double)gain / mean[0]);
            }).ToList();
            for (var resource = 0; resource < 3; resource++)
            {
                var (here, there) = (powers.ConvertAll(path => path[resource]), powers.ConvertAll(path => path[(resource + 1) % 3]));
                Assert.That(Correlation.Pearson(here, there), Is.Zero.Within(4 / Math.Sqrt(Pairs)));
                Assert.That(here.Average(), Is.EqualTo(1).Within(4 / Math.Sqrt(Pairs)));
                Assert.That(here.Count(power => power > 1) / (double)Pairs, Is.EqualTo(Math.Exp(-1)).Within(2 / Math.Sqrt(Pairs)));
            }
        }
    }

    [TestCaseSource(nameof(Laws))]
    public void A_link_meets_the_gains_that_its_resource_had_while_nobody_used_it(string kind, double? cyclesPerTti)
    {
        const int Pairs = 21, Resources = 3;
        var (used, unused, random) = (Channel(kind, cyclesPerTti, Pairs), Channel(kind, cyclesPerTti, Pairs), new Random(5));
        int[] slots = [.. Enumerable.Range(0, Pairs)];
        Array.ForEach(slots, slot => used.Assign(slot, slot % Resources));
        Array.Fill(used.Pairs.PowerMw, 1, 0, Pairs);
        for (var tti = 0; tti < 70; tti++)
        {
            used.BeginTti(tti);
            unused.BeginTti(tti);
            var mover = random.Next(Pairs);
            if (tti % 9 == 0)
            {
                // A relayed pair takes a slot in the middle of a TTI.
                used.Remove(used.Add(99, 98, isCue: false));
            }

            used.Assign(mover, random.Next(Resources));
            used.Measure();
            foreach (var receiver in (int[])[mover, random.Next(Pairs)])
            {
                var (resource, gains, heard) = (used.Pairs.Resource[receiver], new float[Pairs], new float[Pairs]);
                unused.GainsInto(receiver, resource, slots, gains);
                used.GainsOnTheirResources(receiver, slots, heard);
                var sharing = Array.FindAll(slots, slot => slot != receiver && used.Pairs.Resource[slot] == resource);

                Assert.That(used.Pairs.Gain[receiver], Is.EqualTo(gains[receiver]));
                Assert.That(sharing.Select(slot => heard[slot]), Is.EqualTo(sharing.Select(slot => gains[slot])));
                Assert.That(used.Pairs.InterferenceMw[receiver], Is.EqualTo(sharing.Sum(slot => gains[slot])).Within(0.5).Percent);
            }
        }
    }

    [TestCase("power.scheme=dppc")]
    [TestCase("power.scheme=centralized")]
    public void The_first_ideal_TTI_is_the_drop(string options)
    {
        var scenario = Setup.Dense($"{options} channel.fading_per_resource=true cell.cues=3 channel.fading=static signaling.mode=ideal "
            + "run.duration_ms=1 run.replications=20 run.drops=20");

        Assert.That(Emulator.Run(scenario).Mean("sum_rate_bps_hz"),
            Is.EqualTo(Emulator.Drops(scenario).Mean("sum_rate_bps_hz")).Within(0.001).Percent);
    }

    private static RadioChannel Channel(string kind, double? cyclesPerTti, int pairs)
    {
        var channel = new RadioChannel(new ChannelModel
        {
            Propagation = new Propagation(new PathModel(new PathSettings(4)), new Surface(), default),
            Fading = Enum.Parse<FadingKind>(kind),
            FadingPerResource = true,
            DopplerCyclesPerTti = cyclesPerTti,
            NoiseMw = 0,
            EstimationError = 0,
            Reach = null,
        }, new Draws(4));
        for (var i = 0u; i < pairs; i++)
        {
            var slot = channel.Add(2 * i, (2 * i) + 1, isCue: false);
            channel.Pairs.Place(slot, new Point(20 * i, 0), new Point(20 * i, 90), 90);
            channel.Pairs.TxTravelPerTti[slot] = channel.Pairs.RxTravelPerTti[slot] = 100;
        }

        return channel;
    }
}
