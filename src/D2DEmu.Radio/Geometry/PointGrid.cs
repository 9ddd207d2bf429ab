namespace D2DEmu.Radio;

/// <summary>Finds the points near a place in a time that does not grow with their number.</summary>
internal sealed class PointGrid(double rangeM)
{
    private readonly Dictionary<(int, int), int> newestIn = [];
    private readonly List<(int Item, Point At, int Earlier)> entries = [];

    public void Clear()
    {
        newestIn.Clear();
        entries.Clear();
    }

    public void Add(int item, Point at)
    {
        var square = SquareOf(at);
        entries.Add((item, at, newestIn.GetValueOrDefault(square, -1)));
        newestIn[square] = entries.Count - 1;
    }

    /// <summary>Replaces the list's contents by the items within range.</summary>
    public void Find(Point at, List<(int Item, double DistanceM)> found)
    {
        found.Clear();
        var (column, row) = SquareOf(at);
        for (var square = 0; square < 9; square++)
        {
            var neighbour = (column - 1 + (square % 3), row - 1 + (square / 3));
            for (var i = newestIn.GetValueOrDefault(neighbour, -1); i >= 0; i = entries[i].Earlier)
            {
                if (entries[i].At.DistanceTo(at) is var distanceM && distanceM <= rangeM)
                {
                    found.Add((entries[i].Item, distanceM));
                }
            }
        }
    }

    private (int, int) SquareOf(Point at) => ((int)Math.Floor(at.X / rangeM), (int)Math.Floor(at.Y / rangeM));
}
