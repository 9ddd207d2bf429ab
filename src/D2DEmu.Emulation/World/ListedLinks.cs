using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.World;

/// <summary>The links that a scenario lists. One on devices of the mobility file exists while both are present.</summary>
internal sealed class ListedLinks(Network world)
{
    private List<Entry>? entries;
    private int added;

    /// <summary>Goes by where transmitters start. If no link is listed, the mobility file's devices at time 0 count as halves.</summary>
    public static int MostInOneCell(WorldPlan plan)
    {
        Point StartOf(Placement placement) => placement switch
        {
            Placement.Route route => route.Waypoints[0].At,
            Placement.Device device => FirstPlaceOf(plan.Movement.Find(device)),
            _ => ((Placement.Fixed)placement).At,
        };
        Point FirstPlaceOf(int device) =>
            plan.Movement!.TryLocate(device, Math.Max(0, plan.Movement.Lifespan(device).FromS), out var at) ? at : default;

        int MostOf(IEnumerable<Point> places) =>
            places.CountBy(at => plan.Layout.Locate(at).Site).Select(cell => cell.Value).DefaultIfEmpty().Max();

        var inLayouts = plan.Layouts?.Layouts.Max(layout => MostOf(layout.Links.Select(link => link.Tx))) ?? 0;
        return inLayouts + (plan.Arrivals is { } arrivals
            ? MostOf(arrivals.Devices.Where(device => plan.Movement!.TryLocate(device, 0, out _)).Select(FirstPlaceOf)) / 2
            : MostOf(plan.Scenario.Parts.Links.Select(link => StartOf(link.Tx))));
    }

    /// <summary>Forms and releases links to match who is present.</summary>
    public void Update()
    {
        entries ??= [.. world.Plan.Scenario.Parts.Links.Select(EntryOf)];
        foreach (var entry in entries)
        {
            if (entry.Pair is { } pair)
            {
                if (!pair.Tx.Motion.Present || !pair.Rx.Motion.Present)
                {
                    world.Release(pair);
                    entry.Pair = null;
                }

                continue;
            }

            entry.Tx.Motion.Advance(world.Step);
            entry.Rx.Motion.Advance(world.Step);
            if (entry.Tx.Motion.Present && entry.Rx.Motion.Present)
            {
                world.Form(entry.Pair = NewPair(entry));
            }
        }
    }

    public void Forget(Pair pair) => entries?.RemoveAll(entry => entry.Pair == pair);

    /// <summary>A link that an event adds.</summary>
    public void Add(string name, Point tx, Point rx) =>
        world.Form(NewPair(EntryOf(new ListedLink(name, new Placement.Fixed(tx), new Placement.Fixed(rx)), -++added)));

    /// <summary>A device of the file keeps its own draws, whichever role it is given.</summary>
    public Body BodyOf(Placement placement, Draws draws) => placement switch
    {
        Placement.Route route => new Body(new Routed(route.Waypoints, world.Step.TimeMs), draws),
        Placement.Device device => Pairing.BodyOf(world, world.Plan.Movement.Find(device)),
        _ => new Body(new Motion(((Placement.Fixed)placement).At), draws),
    };

    private static Pair NewPair(Entry entry) => new(entry.Name, 0, entry.Draws, entry.Tx, entry.Rx) { GainLog = entry.GainLog };

    // Draws follow the place in the list and not the name, so that renaming a link changes no result.
    private Entry EntryOf(ListedLink link, int index)
    {
        var (scenario, draws) = (world.Plan.Scenario, world.Draws.For(Purpose.NamedLink).For(index));
        return new Entry(link.Name, draws, BodyOf(link.Tx, draws.For(Purpose.Transmitter)), BodyOf(link.Rx, draws.For(Purpose.Receiver)),
            link.GainLog is null ? null : scenario.Inputs().GainLog(link.GainLog, scenario));
    }

    private sealed record Entry(string Name, Draws Draws, Body Tx, Body Rx, IGainLog? GainLog)
    {
        public Pair? Pair { get; set; }
    }
}
