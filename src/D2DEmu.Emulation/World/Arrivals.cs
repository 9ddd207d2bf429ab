using D2DEmu.Emulation.Scenarios;

namespace D2DEmu.Emulation.World;

/// <summary>A mobility file's devices in the order in which they appear, so that a step can skip the devices still to come.</summary>
internal sealed class Arrivals
{
    public Arrivals(IMovement movement)
    {
        var devices = Enumerable.Range(0, movement.Devices.Count).ToArray();
        Array.Sort(devices, (a, b) => (movement.Lifespan(a).FromS, a).CompareTo((movement.Lifespan(b).FromS, b)));
        Devices = devices;
        var ends = new PriorityQueue<int, double>();
        foreach (var device in devices)
        {
            var (fromS, toS) = movement.Lifespan(device);
            ends.Enqueue(device, toS);
            while (ends.TryPeek(out _, out var endS) && endS < fromS)
            {
                ends.Dequeue();
            }

            MostAtOnce = Math.Max(MostAtOnce, ends.Count);
        }
    }

    public IReadOnlyList<int> Devices { get; }

    public int MostAtOnce { get; }
}
