using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.World;

/// <summary>The road of <c>links.placement = "freeway"</c>: lanes across the cell, whose cars are the links' ends and CUEs.</summary>
internal sealed class Freeway(Scenario scenario)
{
    private readonly double radiusM = scenario.Get(CellKeys.RadiusM);
    private readonly double offsetM = scenario.Get(FreewayKeys.OffsetM), laneWidthM = scenario.Get(FreewayKeys.LaneWidthM);
    private readonly int lanes = (int)scenario.Get(FreewayKeys.Lanes), links = (int)(scenario.Given(LinkKeys.Count) ?? 0);

    // Under one-to-one every link has a CUE, a listed one too.
    private readonly int cues = (int)(scenario.Get(CellKeys.Allocation).MakesCues
        ? Math.Max(1, (scenario.Given(LinkKeys.Count) ?? 0) + scenario.Parts.Links.Count)
        : scenario.Get(CellKeys.Cues));

    public double MeanGapM { get; } = scenario.Get(FreewayKeys.HeadwayS) * scenario.Get(MobilityKeys.SpeedMps);

    /// <summary>2K + M.</summary>
    public int CarsNeeded => (2 * links) + cues;

    public double MeanCars => Enumerable.Range(1, lanes).Sum(lane => 2 * HalfLengthM(Y(lane))) / MeanGapM;

    /// <summary>From the eNB to the lane that is farthest from it.</summary>
    public double FarthestLaneM => Math.Max(Math.Abs(Y(1)), Math.Abs(Y(lanes)));

    /// <summary>K random cars transmit. In turn each takes the nearest free car as its receiver. M random others are the CUEs.</summary>
    public DeviceLayout Draw(Draws draws)
    {
        var byLane = new List<Point>(4 * CarsNeeded);
        for (var attempt = 0; byLane.Count < CarsNeeded; attempt++)
        {
            FillLanes(byLane, draws.For(Purpose.Lane).For(attempt));
        }

        var cars = AlongX(byLane);
        var (isTaken, roles, tries) = (new bool[cars.Length], draws.For(Purpose.CarRole), 0L);
        var transmitters = TakeRandom(links);
        var pairs = Array.ConvertAll(transmitters, car => (cars[car], cars[TakeNearest(cars, isTaken, car)]));
        return new DeviceLayout(pairs, Array.ConvertAll(TakeRandom(cues), car => cars[car]));

        int[] TakeRandom(int count)
        {
            var chosen = new int[count];
            for (var i = 0; i < count; i++)
            {
                do
                {
                    chosen[i] = roles.Below(cars.Length, tries++);
                }
                while (isTaken[chosen[i]]);

                isTaken[chosen[i]] = true;
            }

            return chosen;
        }
    }

    /// <summary>The car that starts at this point of a lane. A middle lane counts among the nearer half.</summary>
    public Motion Car(Point start)
    {
        var isAmongFirst = Math.Round((start.Y - offsetM) / laneWidthM) <= (lanes + 1) / 2;
        var isAmongLast = Math.Round((start.Y - offsetM) / laneWidthM) > lanes / 2;
        var isNearer = Math.Abs(Y(1)) <= Math.Abs(Y(lanes)) ? isAmongFirst : isAmongLast;
        return new Driving(start, HalfLengthM(start.Y), isNearer ? 1 : -1);
    }

    /// <summary>The cars are in order along x, so the search ends where x alone is farther than the nearest so far.</summary>
    private static int TakeNearest(Point[] cars, bool[] isTaken, int from)
    {
        var (nearest, nearestM2) = (-1, double.PositiveInfinity);
        foreach (var step in (ReadOnlySpan<int>)[-1, 1])
        {
            for (var car = from + step; car >= 0 && car < cars.Length; car += step)
            {
                var way = cars[car] - cars[from];
                if (way.X * way.X > nearestM2)
                {
                    break;
                }

                if (!isTaken[car] && way.LengthSquared < nearestM2)
                {
                    (nearest, nearestM2) = (car, way.LengthSquared);
                }
            }
        }

        isTaken[nearest] = true;
        return nearest;
    }

    /// <summary>Sorts by x, then y. Cars are spread evenly, so once each is put in its stretch of road, few must move.</summary>
    private Point[] AlongX(List<Point> cars)
    {
        var (sorted, starts, stretchesPerM) = (new Point[cars.Count], new int[(2 * cars.Count) + 2], cars.Count / radiusM);
        foreach (var car in cars)
        {
            starts[StretchOf(car) + 1]++;
        }

        for (var i = 1; i < starts.Length; i++)
        {
            starts[i] += starts[i - 1];
        }

        foreach (var car in cars)
        {
            sorted[starts[StretchOf(car)]++] = car;
        }

        for (var next = 1; next < sorted.Length; next++)
        {
            for (var i = next; i > 0 && IsBefore(sorted[i], sorted[i - 1]); i--)
            {
                (sorted[i], sorted[i - 1]) = (sorted[i - 1], sorted[i]);
            }
        }

        return sorted;

        static bool IsBefore(Point one, Point other) => one.X != other.X ? one.X < other.X : one.Y < other.Y;
        int StretchOf(Point car) => (int)((car.X + radiusM) * stretchesPerM);
    }

    /// <summary>A Poisson process on each lane, by its exponential gaps.</summary>
    private void FillLanes(List<Point> cars, Draws draws)
    {
        cars.Clear();
        for (var lane = 1; lane <= lanes; lane++)
        {
            var (y, gaps, gap) = (Y(lane), draws.For(lane), 0L);
            var endM = HalfLengthM(y);
            for (var x = -endM; (x -= MeanGapM * PortableMath.Log(gaps.Uniform(gap++))) < endM;)
            {
                cars.Add(new Point(x, y));
            }
        }
    }

    private double Y(int lane) => offsetM + (lane * laneWidthM);

    private double HalfLengthM(double y) => Math.Sqrt((radiusM * radiusM) - (y * y));
}
