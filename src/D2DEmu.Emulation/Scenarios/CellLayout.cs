using System.Runtime.CompilerServices;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Scenarios;

/// <summary>Where a point lies among the cells.</summary>
/// <param name="Site">The nearest eNB.</param>
/// <param name="InCell">Whether the point is within R_C of that eNB.</param>
/// <param name="InField">Whether the point is within the cell or its guard ring.</param>
internal readonly record struct CellLocation(int Site, bool InCell, bool InField)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Differs(in CellLocation other) => (Site != other.Site) | (InCell != other.InCell) | (InField != other.InField);
}

/// <summary>The eNBs and the areas around them: one cell, a hexagonal layout, or listed sites. A layout never changes.</summary>
internal sealed class CellLayout
{
    private readonly double radiusM, fieldM;
    private readonly Point[] sites;
    private readonly HexagonalGrid? grid;
    private readonly PointGrid? listed;

    public CellLayout(Scenario scenario)
    {
        radiusM = scenario.Get(CellKeys.RadiusM);
        fieldM = radiusM + scenario.Get(CellKeys.GuardM);
        var count = (int)scenario.Get(CellKeys.Sites);
        grid = count > 1 && scenario.Parts.Enbs.Count == 0 ? new HexagonalGrid(HexagonalGrid.RingsFor(count), radiusM) : null;
        sites = grid is not null
            ? [.. grid.Centres]
            : scenario.Parts.Enbs.Count > 0 ? [.. scenario.Parts.Enbs.Select(enb => enb.At)] : [default];
        Surface = grid is not null && scenario.Get(CellKeys.WrapAround) ? grid.Surface : new Surface();
        Field = Surface.Wraps ? grid! : DiskAroundSites();
        if (sites.Length > 1 && !Surface.Wraps)
        {
            listed = new PointGrid(fieldM);
            for (var site = 0; site < sites.Length; site++)
            {
                listed.Add(site, sites[site]);
            }
        }
    }

    public IReadOnlyList<Point> Sites => sites;

    public Surface Surface { get; }

    /// <summary>Where randomly placed transmitters are.</summary>
    public Region Field { get; }

    public bool IsHexagonal => grid is not null;

    /// <summary>The area in which a link counts for this site.</summary>
    public double AreaM2(int site) => grid?.CellAreaM2 ?? new Disk(sites[site], radiusM).NearestPartM2(sites);

    /// <summary>Where a site's CUEs are.</summary>
    public Region Cell(int site) => grid is null ? new Disk(sites[site], radiusM) : new Hexagon(sites[site], radiusM);

    /// <summary>A uniformly distributed point of the area in which a link counts for this site.</summary>
    public Point SampleCell(int site, Draws draws)
    {
        // An eNB that is hemmed in by others has next to no area. After so many tries, the eNB's own position is taken.
        const int MostTries = 100_000;
        var cell = Cell(site);
        return Enumerable.Range(0, MostTries).Select(attempt => cell.Sample(draws.For(attempt)))
            .FirstOrDefault(point => Locate(point).Site == site, sites[site]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point Wrap(Point point) => Surface.Wraps ? grid!.Wrap(point) : point;

    public double DistanceTo(int site, Point point) => Surface.Distance(sites[site], point);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CellLocation Locate(Point point) => sites.Length == 1 ? Around(0, point) : AmongSeveral(point);

    /// <summary>The eNB that should serve a transmitter: its present one, until another is nearer by more than the hysteresis.</summary>
    public int Serving(int site, Point point, double hysteresisM)
    {
        var nearest = sites.Length == 1 ? site : Locate(point).Site;
        return nearest != site && DistanceTo(nearest, point) + hysteresisM < DistanceTo(site, point) ? nearest : site;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private CellLocation Around(int site, Point point)
    {
        var squared = (point - sites[site]).LengthSquared;
        return new CellLocation(site, squared <= radiusM * radiusM, squared <= fieldM * fieldM);
    }

    private CellLocation AmongSeveral(Point point) => grid is null ? Around(Nearest(point), point)
        : (grid.CellAt(point) ?? grid.CellAt(Wrap(point))) is { } cell ? new CellLocation(cell, true, true)
        : Around(Nearest(point), point) with { InCell = false };

    private int Nearest(Point point)
    {
        List<(int Site, double DistanceM)> near = [];
        listed?.Find(point, near);
        return near.Count > 0
            ? near.MinBy(found => found.DistanceM).Site
            : Enumerable.Range(0, sites.Length).MinBy(site => DistanceTo(site, point));
    }

    private Disk DiskAroundSites()
    {
        var centre =
            new Point(sites.Min(site => site.X) + sites.Max(site => site.X), sites.Min(site => site.Y) + sites.Max(site => site.Y)) * 0.5;
        return new Disk(centre, sites.Max(centre.DistanceTo) + fieldM);
    }
}
