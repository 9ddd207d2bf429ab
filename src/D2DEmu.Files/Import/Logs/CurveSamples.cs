namespace D2DEmu.Files;

/// <summary>Reads <c>packets.curves</c>: a CSV with a row for each point of each MCS's error curve, in any order.</summary>
internal sealed class CurveSamples
{
    public const double LargestDb = 100;

    /// <summary>Above any SINR of a run.</summary>
    private const double NeverDb = 1000;

    private readonly Table table;
    private readonly IReadOnlyDictionary<int, double>? given;
    private readonly CurveColumns columns;
    private readonly CurveSets sets;
    private readonly List<CurvePoint> points = [];

    private CurveSamples(Table table, LogSource log)
    {
        (this.table, given) = (table, log.Get(LogSource.Efficiency));
        columns = new CurveColumns(table, given);
        sets = new CurveSets(table, columns.Used);
        var totals = new TotalRows(table);
        for (var rows = 1; table.Next(); rows++)
        {
            if (totals.IsLabelled())
            {
                Remarks.Skip(TotalRows.Reason, table.Line);
            }
            else
            {
                ReadRow();
            }

            LogTable.RequireRoom(table, rows);
        }

        Points = points.Count > 0 ? points.Count : throw Remarks.Nothing("curves");
        if (table.Options.Since120)
        {
            sets.RequireOne(points);
        }

        var curves = points.GroupBy(point => point.Mcs).OrderBy(curve => curve.Key).ToList();
        if (columns.Efficiency is null && given is null)
        {
            throw columns.NoEfficiency(curves.ConvertAll(curve => curve.Key));
        }

        Curves = new LinkCurves([.. curves.Select(Checked).OrderBy(mcs => mcs.Efficiency)], [.. Remarks.Warnings]);
        points.Clear();
        Report();
    }

    public LinkCurves Curves { get; }

    public int Points { get; }

    public Remarks Remarks => table.Remarks;

    private string WhereKey => TableOptions.Name(table.Options.Keys.Where);

    public static CurveSamples Read(LogSource log, TableOptions options, Func<string, Stream>? open = null)
    {
        using var text = new TextFile(log.File, ImportLimits.LogBytes, open, options.Encoding).Open();
        CurveColumns.RefuseGrid(text, options);
        var layout = TableLayout.Of(text, options, CurveColumns.Headers) ?? throw CurveColumns.Unnamed(text);
        using var table = new Table(text, layout, options, new Remarks(text.File));
        return new CurveSamples(table, log);
    }

    private void Report()
    {
        Remarks.Recognise("csv", "it has a column of SINRs and one of error rates");
        foreach (var (role, column) in new[] { ("mcs", columns.Mcs), ("efficiency", columns.Efficiency), ("sinr_db", columns.Sinr),
            ("bler", columns.Bler) })
        {
            if (column is not null)
            {
                Remarks.Columns[role] = column.Header;
            }
        }
    }

    private void ReadRow()
    {
        double?[] values = [columns.Mcs is null ? given!.Keys.Single() : columns.Mcs.Read(),
            columns.Efficiency is null ? 1 : columns.Efficiency.Read(), columns.Sinr.Read(), columns.ReadBler()];
        if (values is not [{ } mcs, { } efficiency, { } sinrDb, { } bler])
        {
            Remarks.Skip(new[] { columns.Mcs, columns.Efficiency, columns.Sinr, columns.Bler }[Array.IndexOf(values, null)]!.Lack(),
                table.Line);
            return;
        }

        const double Most = EfficienciesSetting.Most;
        Require(double.IsInteger(mcs) && mcs is >= 0 and <= PacketKeys.HighestMcs, mcs, $"an MCS is a whole number from 0 to {PacketKeys.HighestMcs}");
        Require(efficiency is > 0 and <= Most, efficiency, $"an efficiency is above 0 and up to {Most} bits per symbol");
        Require(Math.Abs(sinrDb) <= LargestDb, sinrDb, $"an SINR is in dB, within ±{LargestDb}");
        Require(bler is >= 0 and <= 1, bler, "a BLER is from 0 to 1, unless its header or cell has a %");
        if (given is not null && !given.TryGetValue((int)mcs, out efficiency))
        {
            throw table.Error($"{TableOptions.Name(LogSource.Efficiency)} has no value for MCS {mcs}. "
                + $"Set it to a table with every MCS of the file, or leave that one out with {WhereKey}.");
        }

        points.Add(new CurvePoint((int)mcs, efficiency, sinrDb, Math.Round(bler, 15), table.Line, sets.OtherCells()));
    }

    private void Require(bool holds, double value, string rule)
    {
        if (!holds)
        {
            throw table.Error($"{rule}, not {Numerals.Show(value)}.");
        }
    }

    private SortedDictionary<double, double> BlersBySinr(IGrouping<int, CurvePoint> curve)
    {
        var (first, blers) = (curve.First(), new SortedDictionary<double, double>());
        foreach (var point in curve)
        {
            var clash = point.Efficiency != first.Efficiency
                ? $"the efficiency {Numerals.Show(first.Efficiency)} since line {first.Line}, not {Numerals.Show(point.Efficiency)}"
                : !blers.TryAdd(point.SinrDb, point.Bler) && blers[point.SinrDb] != point.Bler
                ? $"two BLERs at {Numerals.Show(point.SinrDb)} dB"
                : null;
            if (clash is not null)
            {
                throw table.File.Error(point.Line, $"MCS {curve.Key} has {clash}. "
                    + $"If the file holds several sets of curves, keep one, or pick it by a column with {WhereKey}.");
            }
        }

        return blers;
    }

    private MeasuredMcs Checked(IGrouping<int, CurvePoint> curve)
    {
        var (mcs, first, bySinr) = (curve.Key, curve.First(), BlersBySinr(curve));
        double[] sinrsDb = [.. bySinr.Keys], blers = [.. bySinr.Values];

        // On a grid that all MCS share, the lowest may never fail and the highest never succeed.
        var (falls, hardlyFails, alwaysFails) = (blers[^1] < blers[0], blers.Max() <= Mcs.TargetBler / 10, blers.Min() >= 0.9);
        if (blers.Length == 1 || !(falls || hardlyFails || alwaysFails))
        {
            throw table.File.Error(first.Line, blers.Length > 1
                ? $"the BLER of MCS {mcs} does not fall from its lowest SINR to its highest."
                : $"MCS {mcs} has one point, and a curve needs two." + (Remarks.Skipped is [var skipped, ..] ? $" ({skipped}.)" : ""));
        }

        if (!falls && alwaysFails)
        {
            Remarks.Warn($"MCS {mcs} fails up to its last point, {Numerals.Show(sinrsDb[^1])} dB, and is taken to fail above it too.");
            return new MeasuredMcs(mcs, first.Efficiency, [.. sinrsDb, NeverDb], [.. blers, blers[^1]]);
        }

        if (CurveSets.Rise(curve) is { } rise)
        {
            Remarks.Warn($"the BLER of MCS {mcs} rises again at {Numerals.Show(rise.SinrDb)} dB, on line {rise.Line}. "
                + $"If the file holds several sets of curves, keep one, or pick it by a column with {WhereKey}.");
        }

        if (blers[^1] > Mcs.TargetBler)
        {
            Remarks.Warn($"the curve of MCS {mcs} ends at a BLER of {Numerals.Show(blers[^1])}, and is taken as 0 above "
                + $"{Numerals.Show(sinrsDb[^1])} dB. Add a point further up.");
        }

        if (blers[0] < Mcs.TargetBler)
        {
            Remarks.Warn($"the curve of MCS {mcs} begins at a BLER of {Numerals.Show(blers[0])}, and is taken as 1 below "
                + $"{Numerals.Show(sinrsDb[0])} dB. Add a point further down.");
        }

        return new MeasuredMcs(mcs, first.Efficiency, sinrsDb, blers);
    }
}
