using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Scenarios;
using D2DEmu.Emulation.Schemes;
using D2DEmu.Emulation.World;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Running;

/// <summary>Measures a <see cref="Survey"/> on the true channel, under the present powers.</summary>
internal sealed class Surveyor(Network world, SurveyNeeds needs)
{
    private readonly RadioChannel channel = world.Channel;
    private readonly double noiseMw = world.Plan.Scenario.NoiseMw();
    private double[] heardMw = [];

    /// <summary>What a survey adds to a report. It has room for the cell with the most resources.</summary>
    public int Bits => needs.Bits(world.Layout.Sites.Select((_, site) => world.CuesOf(site).Count).Max());

    /// <summary>Null if no policy asks for surveys.</summary>
    public static Surveyor? Of(Network world) => world.Plan.Scenario.Parts.Survey is { } needs ? new(world, needs) : null;

    /// <summary>Null for a link that runs a scheme, which would not read it.</summary>
    public Survey? Measure(Link link, DeviceRules rules) =>
        link.HasAgent || rules.Scheme is OutsideScheme ? Measure(link.Slot, link.Site) : null;

    public Survey Measure(int slot, int site)
    {
        Array.Resize(ref heardMw, needs.Sensing ? world.CuesOf(site).Count : 0);
        if (needs.Sensing)
        {
            channel.InterferenceByResource(slot, heardMw);
        }

        return new Survey(Array.ConvertAll(heardMw, mw => (float)(mw + noiseMw)), OwnGains(slot, heardMw.Length), Strongest(slot));
    }

    /// <summary>An earlier survey with the own gains of this TTI, which are known before its powers are.</summary>
    public Survey WithPresentGains(Survey survey, int slot) => survey with { Gains = OwnGains(slot, survey.Gains.Length) };

    /// <summary>Gives each value an error of its own. The interferers are ranked as they were measured.</summary>
    public static void AddErrors(Survey survey, Draws draws, double errorDb)
    {
        var count = 0;
        foreach (var values in (ReadOnlySpan<float[]>)[survey.InterferenceMw, survey.Gains, survey.NeighboursMw])
        {
            for (var i = 0; i < values.Length; i++)
            {
                values[i] *= (float)Decibels.ToRatio(draws.For(count++).Gaussians().X * errorDb);
            }
        }

        Array.Sort(survey.NeighboursMw);
        Array.Reverse(survey.NeighboursMw);
    }

    private float[] OwnGains(int slot, int resources)
    {
        var gains = new float[resources];
        channel.GainsByResource(slot, slot, gains);
        return gains;
    }

    private float[] Strongest(int slot)
    {
        if (needs.Neighbours == 0)
        {
            return [];
        }

        var pairs = channel.Pairs;
        int[] senders = pairs.Resource[slot] == RadioPairs.NoResource ? [] : [.. Enumerable.Range(0, pairs.Count)
            .Where(other => other != slot && pairs.PowerMw[other] > 0 && pairs.Resource[other] == pairs.Resource[slot])];
        var receivedMw = new float[Math.Max(senders.Length, needs.Neighbours)];
        channel.GainsOnTheirResources(slot, senders, receivedMw);
        for (var i = 0; i < senders.Length; i++)
        {
            receivedMw[i] *= pairs.PowerMw[senders[i]];
        }

        Array.Sort(receivedMw);
        Array.Reverse(receivedMw);
        return receivedMw[..needs.Neighbours];
    }
}
