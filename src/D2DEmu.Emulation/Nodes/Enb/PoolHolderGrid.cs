using System.Runtime.InteropServices;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Nodes;

/// <summary>A link's resource, where the link was when that was chosen, and how far the nearest fellow user was then.</summary>
internal sealed class PoolHolding(LinkContext link, int resource, Point chosenAt, double clearanceM)
{
    public LinkContext Link => link;

    public int Resource => resource;

    public Point ChosenAt => chosenAt;

    public double ClearanceM => clearanceM;

    /// <summary>The square in which the <see cref="PoolHolderGrid"/> keeps this holder.</summary>
    public (int Column, int Row) Square { get; set; }
}

/// <summary>
/// A shortcut for the <see cref="PoolScheduler"/> of a crowded cell. The grid keeps holders in squares, and searches outwards from a link
/// until it has met every resource. The answer is that of going through all holders, in a time that does not grow with their number.
/// </summary>
internal sealed class PoolHolderGrid(Point enbAt, Surface surface)
{
    private const double HoldersPerSquare = 8, LeastSideM = 1, RoundingM = 1e-3;

    private readonly Dictionary<(int, int), List<PoolHolding>> squares = [];
    private double[] nearestM = [];
    private double sideM = double.PositiveInfinity, extentM;
    private int count, countWhenSized;

    public void Add(PoolHolding holding)
    {
        holding.Square = SquareOf(holding.Link.Rx!.Value.At);
        (CollectionsMarshal.GetValueRefOrAddDefault(squares, holding.Square, out _) ??= []).Add(holding);
        count++;
    }

    public void Remove(PoolHolding holding)
    {
        squares[holding.Square].Remove(holding);
        count--;
    }

    /// <summary>Follows the receiver's reported position.</summary>
    public void Move(PoolHolding holding)
    {
        if (SquareOf(holding.Link.Rx!.Value.At) != holding.Square)
        {
            Remove(holding);
            Add(holding);
        }
    }

    /// <summary>The first resource whose nearest user is farthest away; null if going through all holders is the quicker way.</summary>
    public (int Resource, double DistanceM)? Farthest(Point at, int resources, Func<LinkContext, bool> isUser)
    {
        if (count > 2 * countWhenSized)
        {
            Resize();
        }

        Array.Resize(ref nearestM, resources);
        Array.Fill(nearestM, double.PositiveInfinity);
        var (column, row) = SquareOf(at);
        for (var ring = 0; 4 * ring * ring <= count; ring++)
        {
            for (var x = -ring; x <= ring; x++)
            {
                for (var y = -ring; y <= ring; y += Math.Abs(x) == ring ? 1 : 2 * ring)
                {
                    Measure(squares.GetValueOrDefault((column + x, row + y)), at, isUser);
                }
            }

            // Every other holder lies beyond this ring, or is reached the other way round a surface that wraps.
            if (nearestM.Max() is var farthestM && farthestM + RoundingM < Math.Min(ring * sideM, surface.PeriodM - (2 * extentM)))
            {
                return (Array.IndexOf(nearestM, farthestM), farthestM);
            }
        }

        return null;
    }

    private void Measure(List<PoolHolding>? square, Point at, Func<LinkContext, bool> isUser)
    {
        foreach (var holding in CollectionsMarshal.AsSpan(square))
        {
            if (isUser(holding.Link))
            {
                nearestM[holding.Resource] = Math.Min(nearestM[holding.Resource], surface.Distance(at, holding.Link.Rx!.Value.At));
            }
        }
    }

    // The middle half of the holders tells their density, whatever strays there are. Along a road, only its length counts.
    private void Resize()
    {
        var holdings = squares.Values.SelectMany(square => square).ToList();
        var offsets = holdings.ConvertAll(holding => surface.Shortest(holding.Link.Rx!.Value.At - enbAt));
        var (widthM, heightM) = (SpanOf(offsets.Select(offset => offset.X)), SpanOf(offsets.Select(offset => offset.Y)));
        var share = HoldersPerSquare / count;
        sideM = Math.Max(LeastSideM, Math.Max(Math.Sqrt(share * widthM * heightM), share * Math.Max(widthM, heightM)));
        (countWhenSized, count) = (count, 0);
        squares.Clear();
        holdings.ForEach(Add);

        static double SpanOf(IEnumerable<double> values) =>
            values.Order().ToArray() is var sorted ? 2 * (sorted[3 * sorted.Length / 4] - sorted[sorted.Length / 4]) : 0;
    }

    private (int, int) SquareOf(Point at)
    {
        var offset = surface.Shortest(at - enbAt);
        extentM = Math.Max(extentM, offset.Length);
        return ((int)Math.Floor(offset.X / sideM), (int)Math.Floor(offset.Y / sideM));
    }
}
