using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.World;

/// <summary>Randomly placed links: their birth, their death, and changes of their density.</summary>
internal sealed class PoissonLinks(Network world)
{
    public const string Prefix = "link";

    private readonly List<Pair> living = [];
    private long born, densityChanges;

    /// <summary>The links of TTI 0: a Poisson process, or <c>links.count</c> in each cell and a Poisson process outside the cells.</summary>
    public void Populate(Draws draws)
    {
        var (layout, densityPerM2) = (world.Layout, world.Plan.DensityPerM2);
        if (world.Plan.Scenario.Given(LinkKeys.Count) is not { } count)
        {
            Add(densityPerM2, draws);
            return;
        }

        for (var site = 0; site < layout.Sites.Count; site++)
        {
            for (var link = 0; link < count; link++)
            {
                AddOne(layout.SampleCell(site, draws.For(Purpose.Position).For(site).For(link)));
            }
        }

        for (var i = draws.Poisson(densityPerM2 * layout.Field.AreaM2); i > 0; i--)
        {
            if (layout.Field.Sample(draws.For(Purpose.Birth).For(i)) is var at && !layout.Locate(at).InCell)
            {
                AddOne(at);
            }
        }
    }

    /// <summary>The links of TTI 0 from a freeway or a file. Only the freeway's count as random, since a file's have no density.</summary>
    public void Populate(DeviceLayout start)
    {
        var freeway = world.Plan.Freeway;
        world.Channel.Pairs.Reserve(start.Links.Count + start.Cues.Count);
        foreach (var (txAt, rxAt) in start.Links)
        {
            var own = world.Draws.For(Purpose.PoissonLink).For(born);
            var (tx, rx) = (own.For(Purpose.Transmitter), own.For(Purpose.Receiver));
            var leader = freeway?.Car(txAt) ?? new Roaming(world.Layout.Field, tx, txAt);
            var name = freeway is null ? $"{Prefix}{born}" : null;
            world.Form(new Pair(name, born++, own, new Body(leader, tx), new Body(new Tethered(leader, rxAt - txAt, rx), rx)));
        }
    }

    /// <summary>Each link dies in a step with the chance that gives its mean life, and as many are born on average as die.</summary>
    public void Age(int tti)
    {
        if (double.IsFinite(world.Plan.LifetimeMs))
        {
            var dying = Math.Min(1, 1000 * world.Step.Seconds / world.Plan.LifetimeMs);
            Thin(dying, Purpose.Death, tti);
            Add(world.Plan.DensityPerM2 * dying, world.Draws.For(Purpose.Birth).For(tti));
        }
    }

    /// <summary>Adds or thins at once, which leaves a Poisson process of the new density.</summary>
    public void ChangeDensity(double before, double after, int tti)
    {
        if (after > before)
        {
            Add(after - before, world.Draws.For(Purpose.Count).For(tti).For(densityChanges++));
        }
        else if (after < before)
        {
            Thin(1 - (after / before), Purpose.Thinning, densityChanges++);
        }
    }

    /// <summary>Adds a Poisson process of this density.</summary>
    private void Add(double densityPerM2, Draws draws)
    {
        var count = densityPerM2 > 0 ? draws.Poisson(densityPerM2 * world.Layout.Field.AreaM2) : 0;
        if (born == 0)
        {
            world.Channel.Pairs.Reserve(count + Lanes.Count);
        }

        for (; count > 0; count--)
        {
            AddOne(start: null);
        }
    }

    private void AddOne(Point? start)
    {
        var (plan, field) = (world.Plan, world.Layout.Field);
        var own = world.Draws.For(Purpose.PoissonLink).For(born);
        var (tx, rx) = (own.For(Purpose.Transmitter), own.For(Purpose.Receiver));
        var place = rx.For(Purpose.Position);
        var offset = Point.Heading(place.Uniform(0)) * (plan.MaxRangeM * (plan.FixedLength ? 1 : Math.Sqrt(place.Uniform(1))));
        var leader = start is { } at ? new Roaming(field, tx, at) : new Roaming(field, tx, plan.Step.Model);
        living.Add(new Pair(null, born++, own, new Body(leader, tx), new Body(new Tethered(leader, offset, rx), rx)));
        world.Form(living[^1]);
    }

    private void Thin(double share, Purpose purpose, long occasion)
    {
        foreach (var pair in living)
        {
            if (pair.Draws.For(purpose).Uniform(occasion) < share)
            {
                world.Release(pair);
            }
        }

        living.RemoveAll(pair => pair.Released);
    }
}
