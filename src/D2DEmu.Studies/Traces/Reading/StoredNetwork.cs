namespace D2DEmu.Studies;

/// <summary>A link or a CUE, as a trace last told of it.</summary>
internal sealed class StoredDevice(int id, string name)
{
    public int Id => id;

    public MapLink Look { get; set; } = new() { Name = name };

    /// <summary>In this TTI if <see cref="IsSampled"/>; otherwise the mean of its transmissions in this period.</summary>
    public float PowerMw { get; set; }

    /// <summary>Likewise; over a period, the SINR that gives the same rate.</summary>
    public float Sinr { get; set; }

    public bool IsSampled { get; set; }

    /// <summary>Over this period.</summary>
    public LinkSpan Extremes { get; set; } = LinkSpan.Silence;

    /// <summary>In most of this period.</summary>
    public DataOutcome Outcome { get; set; }

    public bool HasFormed { get; set; }

    public bool IsReleased { get; set; }
}

/// <summary>The links and CUEs of one recorded replication, moved on through time by the stored rows alone.</summary>
internal sealed class StoredNetwork(Trace trace, int replication) : IDisposable
{
    private readonly Dictionary<int, StoredDevice> devices = [];
    private readonly StoredLinks links = new(trace);
    private readonly RowCursor positions = new(trace, TraceSchema.PositionRows, replication, "tx_x_m, tx_y_m, rx_x_m, rx_y_m");
    private readonly RowCursor states = new(trace, TraceSchema.StateRows, replication, "state, resource, in_cell, site");
    private readonly RowCursor samples = new(trace, TraceSchema.SampleRows, replication, "power_mw, sinr");

    private readonly RowCursor sums = new(trace, TraceSchema.LinkPeriodRows, replication,
        "ttis, transmissions, covered, rate_bps_hz, power_mw, least_power, most_power, least_sinr, most_sinr");

    private readonly Dictionary<int, string> names = trace.Database.RowsOf(TraceSchema.Names, replication, "id, name")
        .Select(row => (Id: row.Int(0, int.MinValue), Name: row.Text(1) is { Length: > 0 } name ? name : throw row.Wrong(1)))
        .DistinctBy(entry => entry.Id).ToDictionary();

    /// <summary>Those that exist now.</summary>
    public IEnumerable<StoredDevice> Devices =>
        devices.Values.Where(device => device.HasFormed).OrderBy(device => Math.Abs((long)device.Id));

    /// <summary>The links that have formed since this list was last emptied.</summary>
    public List<StoredDevice> Formed { get; } = [];

    /// <summary>Takes in every row up to this TTI, and tells whether a device has moved.</summary>
    public bool AdvanceTo(int tti)
    {
        var moved = false;
        while (positions.Next(tti) is { } row)
        {
            var device = DeviceOf(row);
            (device.Look, moved) = (device.Look with { Tx = row.Point(2), Rx = row.Point(4) }, true);
        }

        while (sums.Next(tti) is { } row)
        {
            TakeSums(DeviceOf(row), row);
        }

        while (samples.Next(tti) is { } row)
        {
            var device = DeviceOf(row);
            (device.IsSampled, device.PowerMw, device.Sinr) = (true, Ratio(row, 2), row.IsNull(3) ? 0 : Ratio(row, 3));
        }

        while (states.Next(tti) is { } row)
        {
            TakeState(DeviceOf(row), row);
        }

        return moved;
    }

    public void Dispose() => Array.ForEach([positions, states, samples, sums], cursor => cursor.Dispose());

    private static float Ratio(TraceRow row, int column) => (float)row.Within(column, 0, double.PositiveInfinity);

    private static void TakeSums(StoredDevice device, TraceRow row)
    {
        var (ttis, sent, covered) = (row.Int(2), row.Int(3), row.Int(4));
        device.Outcome = 2L * sent <= ttis ? DataOutcome.Silent : 2L * covered >= sent ? DataOutcome.Covered : DataOutcome.BelowTarget;
        device.Extremes = sent == 0 ? LinkSpan.Silence : new LinkSpan(Level(7), Level(8), Level(9), Level(10), 0);
        (device.PowerMw, device.Sinr) = sent == 0 ? (0, 0) : (Ratio(row, 6) / sent, (float)(Math.Pow(2, Ratio(row, 5) / sent) - 1));

        float Level(int column) => (float)Math.Pow(10, row.Number(column) / 1000);
    }

    private void TakeState(StoredDevice device, TraceRow row)
    {
        if (row.Text(2) == TraceSchema.Released)
        {
            device.IsReleased = devices.Remove(device.Id);
            return;
        }

        var resource = row.IsNull(3) ? RadioPairs.NoResource : row.Int(3, most: Limits.Links);
        device.Look = device.Look with { State = links.StateIn(row, 2), Resource = resource, InCell = row.Int(4) != 0, Site = row.Int(5) };
        if (!device.HasFormed && device.Id >= 0)
        {
            Formed.Add(device);
        }

        device.HasFormed = true;
    }

    private StoredDevice DeviceOf(TraceRow row)
    {
        var id = row.Int(1, int.MinValue);
        return devices.TryGetValue(id, out var device) ? device
            : devices[id] = new StoredDevice(id, names.GetValueOrDefault(id) ?? throw row.Wrong(1));
    }
}
