using System.Text.RegularExpressions;

namespace D2DEmu.Files;

/// <summary>Where a table has its positions: in x and y, in longitude and latitude, or in one column of <c>POINT(a b)</c>.</summary>
internal sealed partial class PositionColumns
{
    private readonly Table table;
    private readonly Scenario scenario;
    private Func<Point?> read = () => null;
    private Func<string> lack = () => "";

    /// <param name="usual">The headers and the unit that the file's format has, where no key gives others.</param>
    public PositionColumns(Table table, Scenario scenario, (string X, string Y, double UnitM)? usual)
    {
        (this.table, this.scenario) = (table, scenario);
        if (PointColumn(table) is { } points && scenario.Get(MobilityFileKeys.XColumn) is null && !HasPair(table))
        {
            UsePoints(points);
        }
        else
        {
            UsePair(usual);
        }
    }

    /// <summary><see cref="Coordinates.Auto"/> for plain x and y.</summary>
    public Coordinates Coordinates { get; private set; }

    public List<int> Used { get; } = [];

    private double? GivenUnitM => scenario.Get(MobilityFileKeys.LengthUnit) is not LengthUnit.Auto and var unit
        ? ColumnRole.X.Units[Choice.Word(unit)]
        : null;

    public static bool ArePresent(Table table) => PointColumn(table) is not null || FitColumn(table, "long") is not null
        || new[] { ColumnRole.X, ColumnRole.Y, ColumnRole.Longitude, ColumnRole.Latitude }
            .Any(role => role.Find(table, null, MobilityFileKeys.XColumn) is not null);

    public static bool IsPoint(string cell) => PointCell().IsMatch(cell);

    /// <summary>Game engines have the height in y, and the ground in x and z.</summary>
    public static void WarnIfYIsUp(Table table)
    {
        var (headers, keys) = (table.Layout.Header, table.Layout.Header.Select(ColumnRole.KeyOf).ToList());
        foreach (var y in table.Columns.Where(column => ColumnRole.Y.Lists(headers[column]) || SumoCsv.IsOwnY(headers[column])))
        {
            var (x, z) = (keys.IndexOf(keys[y].Replace('y', 'x')), keys.IndexOf(keys[y].Replace('y', 'z')));
            if (x >= 0 && z >= 0 && Spread(z) > Math.Max(2, 10 * Spread(y)))
            {
                table.Remarks.Warn($"{table.Quoted(y)} hardly changes and {table.Quoted(z)} does, as if y were the height. If so, set "
                    + $"mobility.x_column to {table.Quoted(x)} and mobility.y_column to {table.Quoted(z)}; "
                    + $"if not, set mobility.y_column to {table.Quoted(y)}.");
            }
        }

        double Spread(int column) => table.FirstNumbers(column) is [_, ..] values ? values.Max() - values.Min() : 0;
    }

    public Point? Read() => read();

    /// <summary>Says why the current row gave no position.</summary>
    public string Lack() => lack();

    private static int? PointColumn(Table table) => table.Columns.Cast<int?>().FirstOrDefault(column => table.Mostly(column!.Value, IsPoint));

    /// <summary>A column of a FIT file's records, which sports watches write.</summary>
    private static int? FitColumn(Table table, string axis) => Array.FindIndex(table.Layout.Header, header =>
        Fit().Match(ColumnRole.KeyOf(header)).Groups["axis"].Value == axis) is >= 0 and var column ? column : null;

    private static bool HasPair(Table table) => new[] { ColumnRole.Y, ColumnRole.Latitude }
        .Any(role => role.Find(table, null, MobilityFileKeys.YColumn) is { } column && !table.Mostly(column, IsPoint));

    private static Point? ParsePoint(string cell) => PointCell().Match(cell) is { Success: true } match
        && Numerals.TryParse(match.Groups["a"].ValueSpan, out var a) && Numerals.TryParse(match.Groups["b"].ValueSpan, out var b)
            ? new Point(a, b)
            : null;

    private void UsePair((string X, string Y, double UnitM)? usual)
    {
        var (xKey, yKey) = (MobilityFileKeys.XColumn, MobilityFileKeys.YColumn);
        var (xGiven, yGiven) = (scenario.Get(xKey) ?? usual?.X, scenario.Get(yKey) ?? usual?.Y);
        var (wanted, angles) = (scenario.Get(MobilityFileKeys.Coordinates), scenario.Get(MobilityFileKeys.AngleUnit));
        var (longitude, latitude) = (ColumnRole.Longitude.Find(table, null, xKey), ColumnRole.Latitude.Find(table, null, yKey));
        if (table.Options.Since120 && FitColumn(table, "long") is { } fit && (longitude ?? latitude) is null
            && (ColumnRole.X.Find(table, xGiven, xKey) ?? fit) == fit)
        {
            (longitude, latitude) = (fit, FitColumn(table, "lat"));
            if (angles == AngleUnit.Auto && wanted != Coordinates.Metres && table.FirstNumbers(fit).TrueForAll(double.IsInteger))
            {
                angles = AngleUnit.Semicircles;
                table.Remarks.Assume("the positions are in semicircles, since the headers are FIT's and the numbers are whole");
            }
        }

        var preferDegrees = wanted != Coordinates.Metres && longitude is not null && latitude is not null;
        var x = (xGiven is null && preferDegrees ? longitude : ColumnRole.X.Find(table, xGiven, xKey) ?? longitude)
            ?? throw table.HeaderError($"no column looks like x or the longitude. Set {xKey.Key} and {yKey.Key}. {table.ColumnList}");
        var y = (yGiven is null && x == longitude ? latitude : null) ?? ColumnRole.Y.Find(table, yGiven, yKey)
            ?? throw table.HeaderError($"no column looks like y or the latitude. Set {yKey.Key}. {table.ColumnList}");
        if (x == latitude || y == longitude || x == y)
        {
            throw table.HeaderError("mobility.x_column must name x or the longitude, and mobility.y_column y or the latitude. "
                + "If the header has them the wrong way round, set mobility.columns.");
        }

        Used.AddRange([x, y]);
        var saysDegrees = (x == longitude && y == latitude) || angles != AngleUnit.Auto || ColumnRole.Longitude.UnitOf(table, x) is not null;
        if (wanted == Coordinates.Degrees || (wanted == Coordinates.Auto && saysDegrees))
        {
            UseDegrees(x, y, angles);
        }
        else
        {
            UseMetres(x, y, usual?.UnitM);
        }
    }

    private void UseMetres(int x, int y, double? usualUnitM)
    {
        var (east, north) = (Column(ColumnRole.X, x), Column(ColumnRole.Y, y));
        Coordinates = (GivenUnitM ?? ColumnRole.X.UnitOf(table, x) ?? usualUnitM) is null ? Coordinates.Auto : Coordinates.Metres;
        table.Remarks.Columns["x"] = east.Header;
        table.Remarks.Columns["y"] = north.Header;
        read = () => (east.Read(), north.Read()) is ({ } a, { } b) ? new Point(a, b) : null;
        lack = () => east.Read() is null ? east.Lack() : north.Lack();

        NumberColumn Column(ColumnRole role, int index)
        {
            if (GivenUnitM is null)
            {
                role.RequireUsableUnit(table, index, MobilityFileKeys.LengthUnit);
            }

            return new NumberColumn(table, index, GivenUnitM ?? role.UnitOf(table, index) ?? usualUnitM ?? 1);
        }
    }

    private void UseDegrees(int x, int y, AngleUnit angles)
    {
        var (eastNumbers, northNumbers) = (Numbers(ColumnRole.Longitude, x, MobilityFileKeys.XColumn), Numbers(ColumnRole.Latitude, y, MobilityFileKeys.YColumn));
        var east = new CoordinateColumn(table, eastNumbers, isLatitude: false, angles == AngleUnit.Ddmm);
        var north = new CoordinateColumn(table, northNumbers, isLatitude: true, angles == AngleUnit.Ddmm);
        var bothFollow = east.NextHemisphere() is not null && north.NextHemisphere() is not null;
        foreach (var (coordinate, name, index) in new[] { (east, "longitude", x), (north, "latitude", y) })
        {
            table.Remarks.Columns[name] = table.Layout.Header[index];
            coordinate.Hemisphere = bothFollow ? coordinate.NextHemisphere() : coordinate.NamedHemisphere();
            if (coordinate.Hemisphere is { } letters)
            {
                table.Remarks.Columns[$"{name}_hemisphere"] = table.Layout.Header[letters];
            }
        }

        Coordinates = Coordinates.Degrees;
        read = () => (east.Read(), north.Read()) is ({ } a, { } b) ? new Point(a, b) : null;
        lack = () => east.Read() is null ? eastNumbers.Lack() : northNumbers.Lack();

        NumberColumn Numbers(ColumnRole role, int index, Setting<string?> key)
        {
            if (scenario.Get(key) is null && role.NearMatches(table).Contains(table.Layout.Header[index]))
            {
                role.DoubtUnlessKnown(table, index, key);
            }

            return new NumberColumn(table, index,
                angles == AngleUnit.Auto ? role.UnitOf(table, index) ?? 1 : role.Units.GetValueOrDefault(Choice.Word(angles), 1));
        }
    }

    // The standard has x first, yet some data sets write the latitude first.
    private void UsePoints(int column)
    {
        var first = table.FirstCells(column).Select(ParsePoint).OfType<Point>().ToList();
        var order = scenario.Get(MobilityFileKeys.PointOrder);
        var planar = order == PointOrder.Auto && (scenario.Get(MobilityFileKeys.Coordinates) == Coordinates.Metres
            || GivenUnitM is not null || first.Exists(point => Math.Max(Math.Abs(point.X), Math.Abs(point.Y)) > 360));
        if (!planar && order == PointOrder.Auto)
        {
            order = first.Exists(point => Math.Abs(point.X) > 90) || ColumnRole.KeyOf(table.Layout.Header[column]) is "geometry" or "geom" or "wkt"
                ? PointOrder.LonLat
                : throw table.HeaderError($"the points in {table.Quoted(column)} may have the latitude or the longitude first. "
                    + "Set mobility.point_order to \"lat-lon\" or \"lon-lat\", or mobility.coordinates to \"metres\".");
            table.Remarks.Warn($"the points in {table.Quoted(column)} are taken as degrees, with the longitude first. "
                + "If that is right, set mobility.point_order to \"lon-lat\".");
        }

        var unitM = planar ? GivenUnitM ?? 1 : 1;
        Coordinates = planar ? Coordinates.Metres : Coordinates.Degrees;
        Used.Add(column);
        table.Remarks.Columns["position"] = table.Layout.Header[column];
        read = () => ParsePoint(table[column].ToString()) is { } at ? order == PointOrder.LatLon ? new Point(at.Y, at.X) : at * unitM : null;
        lack = () => $"no point in {table.Quoted(column)}";
    }

    [GeneratedRegex("^(record)?position(?<axis>lat|long)(semicircles|deg|degrees)?$")]
    private static partial Regex Fit();

    [GeneratedRegex(@"^(SRID=[0-9]+;)?POINT ?Z? ?\(\s*(?<a>[^\s,()]+)[\s,]+(?<b>[^\s,()]+)([\s,]+[^\s,()]+)?\s*\)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex PointCell();
}
