namespace D2DEmu.Files;

/// <summary>Turns the logged values of a <c>gain_log</c> into dB or dBm, and refuses those that no radio path has.</summary>
internal sealed class GainColumn
{
    /// <summary>The bottom of the reporting range, in TS 36.133 and TS 38.133.</summary>
    private const double LeastRsrpDbm = -156;

    private static readonly double DbPerNeper = 10 / PortableMath.Log(10);

    private static readonly string[] Ns3Headers = ["time", "cellid", "imsi", "rnti", "rsrp", "sinr"];

    private readonly Table table;
    private readonly NumberColumn numbers;
    private readonly GainUnit unit;
    private readonly bool mostlyWeak;

    public GainColumn(Table table, LogSource log)
    {
        this.table = table;
        numbers = LogTable.Values(table, ColumnRole.Gain, log);
        unit = log.Get(LogSource.Unit) is not GainUnit.Auto and var given ? given : table.Options.Legacy ? GainUnit.Db : UnitShown();
        mostlyWeak = table.FirstNumbers(Index).Where(level => level is not (-1 or 0 or >= 97)).ToList() is [_, ..] first
            && first.Max() < -20;
    }

    public int Index => numbers.Index;

    public string Header => numbers.Header;

    /// <summary>Receivers log 0 dBm while they have no cell, which is far above any RSRP that they can report.</summary>
    public bool ZeroIsMissing => unit == GainUnit.Auto && ColumnRole.KeyOf(Header).Contains("rsrp", StringComparison.Ordinal);

    /// <summary>Whether a level is a logger's mark for no RSRP, such as -200. A simulator's may be as low, but is not whole.</summary>
    public bool IsPlaceholder(double level) => (level < LeastRsrpDbm || (mostlyWeak && level is -1 or >= 97)) && double.IsInteger(level)
        && table.Options.Since120 && ZeroIsMissing;

    /// <summary>The level in the current row; null if it holds none.</summary>
    public double? Read() => (numbers.Read(), unit) switch
    {
        (null, _) or ( <= 0, GainUnit.W or GainUnit.Mw or GainUnit.Linear) => null,
        ({ } watts, GainUnit.W) => Decibels(watts) + 30,
        ({ } ratio, GainUnit.Mw or GainUnit.Linear) => Decibels(ratio),
        ({ } lossDb, GainUnit.LossDb) => 0 - lossDb,
        var (level, _) => level,
    };

    public string Lack() => numbers.Read() is null ? numbers.Lack() : $"{table.Quoted(Index)} is no power above 0";

    /// <summary>Holds the levels against what a path can do, where nothing has said what they are.</summary>
    public void RequirePlausible(double[] levelsDb, double referenceDbm)
    {
        if (unit != GainUnit.Auto)
        {
            return;
        }

        var (key, median) = (TableOptions.Name(LogSource.Unit), levelsDb.Order().ElementAt(levelsDb.Length / 2));
        if (levelsDb.Min() >= 0 && levelsDb.Max() is > 0 and < 1)
        {
            throw table.HeaderError($"the values of {table.Quoted(Index)} lie between 0 and 1, so they look linear, and not in dB. "
                + $"Set {key} to \"w\", \"mw\", \"linear\" for a ratio, or \"db\".");
        }

        if (median > referenceDbm)
        {
            throw table.HeaderError($"{table.Quoted(Index)} gives a gain of about +{Numerals.Show(Math.Round(median - referenceDbm))} dB, "
                + $"which no radio path has. Is it a loss? Set {key} to \"loss-db\" if so. For a power, set "
                + $"{TableOptions.Name(LogSource.ReferenceDbm)}, and for linear values the unit \"w\" or \"mw\". The unit \"db\" takes it as it is.");
        }

        if (levelsDb.Contains(0) && median < -30)
        {
            table.Remarks.Warn($"some values of {table.Quoted(Index)} are 0, and are taken as 0 dB. They may stand for no reading.");
        }

        if (levelsDb.Min() is < LeastRsrpDbm and var least && double.IsInteger(least)
            && levelsDb.Where(level => level > least).DefaultIfEmpty(least).Min() > least + 40)
        {
            table.Remarks.Warn($"some values of {table.Quoted(Index)} are {Numerals.Show(least)}, far below the rest, and may stand for no "
                + $"reading. If so, empty those cells; if not, set {key} to \"db\".");
        }

        if (ColumnRole.Gain.UnitOf(table, Index) is null)
        {
            table.Remarks.Assume($"{table.Quoted(Index)} is in dB or dBm");
        }
    }

    private static double Decibels(double ratio) => Math.Round(DbPerNeper * PortableMath.Log(Math.Max(ratio, 1e-300)), 9);

    private GainUnit UnitShown()
    {
        var (keys, first) = (table.Layout.Header.Select(ColumnRole.KeyOf).ToList(), table.FirstNumbers(Index));
        var positive = first.Count > 0 && first.Min() >= 0;
        var (shown, what) = ColumnRole.Gain.UnitOf(table, Index) switch
        {
            1e3 when positive => (GainUnit.W, "in watts, as its header says"),
            1 when positive => (GainUnit.Mw, "linear, as its header says"),
            _ when positive && first.Max() < 1 && !Ns3Headers.Except(keys).Any() && keys[Index] == "rsrp" =>
                (GainUnit.W, "linear, in watts, since the headers are those of ns-3's LTE statistics"),
            _ when positive && first.Max() > 1 && (ColumnRole.Loss.Lists(Header) || keys[Index].Contains("pathloss", StringComparison.Ordinal)
                || keys[Index] is "pl" or "pldb" or "lossdb") => (GainUnit.LossDb, "a loss in dB, and the gain is its negative"),
            _ => (GainUnit.Auto, null),
        };
        if (what is not null)
        {
            table.Remarks.Assume($"{table.Quoted(Index)} is {what}");
        }

        return shown;
    }
}
