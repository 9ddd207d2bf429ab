using D2DEmu.Emulation;
using D2DEmu.Radio;

namespace D2DEmu.Files;

/// <summary>
/// SUMO's floating-car data as a table, with columns apart for vehicles and persons. A row with only a time is an empty timestep.
/// </summary>
internal static class SumoCsv
{
    private static readonly string[] Kinds = ["vehicle", "person"];

    public static IEnumerable<string> Headers => Kinds.SelectMany(kind => new[] { kind + "_x", kind + "_y" });

    public static bool Recognises(TableLayout layout) => Kinds.Any(kind => ColumnsOf(layout, kind) is not null);

    public static void Read(Table table, Recording recording, Scenario scenario, FileClock clock)
    {
        var options = TableOptions.Of(MobilityFileKeys.Table, scenario);
        var time = new TimeColumn(table, options, clock, fromSumo: ColumnRole.Time.Find(table, options.TimeColumn, options.Keys.TimeColumn)
            is { } index && ColumnRole.KeyOf(table.Layout.Header[index]) == "timesteptime");
        (recording.Remarks.Format, recording.Evidence.FromSumo) = ("sumo-csv", true);
        var groups = new List<(bool Person, int Id, NumberColumn X, NumberColumn Y)>();
        foreach (var kind in Kinds)
        {
            if (ColumnsOf(table.Layout, kind) is var (id, x, y))
            {
                groups.Add((kind == "person", id, new NumberColumn(table, x, options), new NumberColumn(table, y, options)));
            }
            else if (table.Layout.Header.Select(ColumnRole.KeyOf).Any(key => key == kind + "id" || key == kind + "x" || key == kind + "y"))
            {
                recording.Remarks.Warn($"{kind}s are left out, since {kind}_id, {kind}_x and {kind}_y are not all there.");
            }
        }

        while (table.Next(recording.Remarks))
        {
            if (time.Read() is not { } timeS)
            {
                recording.Remarks.Skip(time.Lack(), table.Line);
                continue;
            }

            recording.Step(timeS, table.Line);
            foreach (var (person, id, x, y) in groups)
            {
                if ((x.Read(), y.Read()) is ({ } east, { } north) && !table[id].IsEmpty)
                {
                    recording.Add(recording.Device(table[id], table.Line, person), timeS, new Point(east, north), table.Line);
                }
                else if (!NumberColumn.IsMissing(table[id]) || x.Read() is not null)
                {
                    recording.Remarks.Skip(x.Read() is null ? x.Lack() : y.Read() is null ? y.Lack() : "no device", table.Line);
                }
            }
        }

        recording.Dated = time.Dated;
    }

    private static (int Id, int X, int Y)? ColumnsOf(TableLayout layout, string kind)
    {
        var keys = layout.Header.Select(ColumnRole.KeyOf).ToList();
        return (keys.IndexOf(kind + "id"), keys.IndexOf(kind + "x"), keys.IndexOf(kind + "y")) is ( >= 0, >= 0, >= 0) found ? found : null;
    }
}
