using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.World;

/// <summary>
/// Makes links of a mobility file's devices. Free devices within R_D pair up, nearest first, and the device that the file names
/// first transmits. A pair parts when a device is absent, or the two are beyond the release range.
/// A vehicle and its passengers form no link with each other.
/// </summary>
internal sealed class Pairing
{
    private readonly Network world;
    private readonly IMovement movement;
    private readonly HashSet<int> cues;
    private readonly List<Body> around = [];
    private readonly List<(Pair Pair, int Tx, int Rx)> paired = [];
    private readonly HashSet<int> taken = [];
    private readonly List<(int Item, double DistanceM)> neighbours = [];
    private readonly List<(double DistanceM, int Tx, int Rx, int TxIndex, int RxIndex)> candidates = [];
    private readonly HashSet<Point> vehicles = [];
    private (double RangeM, PointGrid Grid)? search;
    private int arrived;

    public Pairing(Network world, IMovement movement)
    {
        (this.world, this.movement) = (world, movement);
        cues = world.Plan.Scenario.Parts.Cues.Select(cue => cue.At).OfType<Placement.Device>().Select(movement.Find).ToHashSet();
    }

    public static Body BodyOf(Network world, int device) =>
        new(new Recorded(world.Plan.Movement!, device, world.Layout, world.Step), world.Draws.For(Purpose.FileDevice).For(device));

    public void Update()
    {
        var seconds = world.Step.TimeMs / 1000;
        var coming = world.Plan.Arrivals!.Devices;
        for (; arrived < coming.Count && movement.Lifespan(coming[arrived]).FromS <= seconds; arrived++)
        {
            if (!cues.Contains(coming[arrived]) && movement.Lifespan(coming[arrived]).ToS >= seconds)
            {
                around.Add(BodyOf(world, coming[arrived]));
            }
        }

        around.ForEach(body => body.Motion.Advance(world.Step));
        around.RemoveAll(body => !body.Motion.Present && movement.Lifespan(DeviceOf(body)).ToS < seconds);
        vehicles.Clear();
        paired.RemoveAll(Parts);
        FindCandidates();
        foreach (var (_, tx, rx, txIndex, rxIndex) in candidates)
        {
            if (!taken.Contains(tx) && taken.Add(rx) && taken.Add(tx))
            {
                var draws = world.Draws.For(Purpose.FileDevice).For(tx).For(~rx);
                var name = $"{movement.Devices[tx]}/{movement.Devices[rx]}";
                paired.Add((new Pair(name, 0, draws, around[txIndex], around[rxIndex]), tx, rx));
                world.Form(paired[^1].Pair);
            }
        }
    }

    /// <summary>The pair's devices stay taken, or they would pair up again at the next step.</summary>
    public void Forget(Pair pair) => paired.RemoveAll(entry => entry.Pair == pair);

    private static int DeviceOf(Body body) => ((Recorded)body.Motion).Device;

    private bool Parts((Pair Pair, int Tx, int Rx) entry)
    {
        var (tx, rx) = (entry.Pair.Tx.Motion, entry.Pair.Rx.Motion);
        if (tx.Present && rx.Present && tx.At.DistanceTo(rx.At) <= world.Plan.ReleaseRangeM && !RideTogether(entry.Pair.Tx, entry.Pair.Rx))
        {
            return false;
        }

        world.Release(entry.Pair);
        taken.Remove(entry.Tx);
        taken.Remove(entry.Rx);
        return true;
    }

    private bool RideTogether(Body one, Body other)
    {
        if (one.Motion.At != other.Motion.At || !(movement.IsPerson(DeviceOf(one)) || movement.IsPerson(DeviceOf(other))))
        {
            return false;
        }

        if (vehicles.Count == 0)
        {
            vehicles.UnionWith(
                around.Where(body => body.Motion.Present && !movement.IsPerson(DeviceOf(body))).Select(body => body.Motion.At));
        }

        return vehicles.Contains(one.Motion.At);
    }

    private void FindCandidates()
    {
        if (search?.RangeM != world.Plan.MaxRangeM)
        {
            search = (world.Plan.MaxRangeM, new PointGrid(world.Plan.MaxRangeM));
        }

        var grid = search.Value.Grid;
        grid.Clear();
        candidates.Clear();
        for (var i = 0; i < around.Count; i++)
        {
            var (motion, device) = (around[i].Motion, DeviceOf(around[i]));
            if (motion.Present && !taken.Contains(device))
            {
                grid.Find(motion.At, neighbours);
                foreach (var (j, distanceM) in neighbours)
                {
                    var other = DeviceOf(around[j]);
                    if (!RideTogether(around[i], around[j]))
                    {
                        candidates.Add(device < other ? (distanceM, device, other, i, j) : (distanceM, other, device, j, i));
                    }
                }

                grid.Add(i, motion.At);
            }
        }

        candidates.Sort();
    }
}
