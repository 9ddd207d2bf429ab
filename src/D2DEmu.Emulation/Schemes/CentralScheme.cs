using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Schemes;

/// <summary>A scheme at the eNB that sets the powers of the links on each granted resource, and nothing else.</summary>
internal abstract class CentralScheme(Scenario scenario) : EnbScheme(scenario)
{
    // Used again for each resource, which keeps it in the cache.
    private double[] matrix = [];

    public override EnbNeeds Needs => EnbNeeds.OfGrantedResource;

    protected double CuePowerMw { get; } = scenario.Get(CellKeys.CuePowerMw);

    protected double NoiseMw { get; } = scenario.NoiseMw();

    protected double EnbNoiseMw { get; } = scenario.EnbNoiseMw();

    /// <summary>Each link's power in mW; zero is silence.</summary>
    /// <param name="links">How many share the resource.</param>
    /// <param name="gains">
    /// By [receiver * (links + 1) + transmitter]. Receiver 0 is the eNB, and transmitter 0 the CUE, whose gains are scaled by the share
    /// of <see cref="CuePowerMw"/> that it sends.
    /// </param>
    public abstract double[] Solve(int links, double[] gains);

    public override PowerControl NewControl(in Knowledge known, int now) => new CommandedPower();

    public override CellDecision Decide(CellView cell)
    {
        var powersMw = new double?[cell.Links.Count];
        foreach (var resource in Enumerable.Range(0, powersMw.Length).GroupBy(place => cell.Links[place].Resource))
        {
            int[] sharing = [.. resource];
            var solved = Solve(sharing.Length, GainsAmong(cell, sharing));
            for (var i = 0; i < sharing.Length; i++)
            {
                powersMw[sharing[i]] = solved[i];
            }
        }

        return new CellDecision { PowersMw = powersMw };
    }

    /// <summary>What <see cref="Solve"/> is given, with the powers and the noise that go with it.</summary>
    protected SharedResource Resource(int links, double[] gains) =>
        new(links, gains) { CuePowerMw = CuePowerMw, MaxPowerMw = Device.MaxPowerMw, NoiseMw = NoiseMw, EnbNoiseMw = EnbNoiseMw };

    private static void Spread(ReadOnlySpan<float> heard, int[] columns, Span<double> row)
    {
        for (var i = 0; i < columns.Length; i++)
        {
            if (columns[i] > 0)
            {
                row[columns[i]] = heard[i];
            }
        }
    }

    // A path that no report mentions counts as having no gain.
    private double[] GainsAmong(CellView cell, int[] sharing)
    {
        var size = sharing.Length + 1;
        matrix = matrix.Length < size * size ? new double[size * size] : matrix;
        Array.Clear(matrix, 0, size * size);
        var columnOfId = new Dictionary<int, int>(sharing.Length);
        for (var i = 0; i < sharing.Length; i++)
        {
            columnOfId[cell.Links[sharing[i]].Id] = i + 1;
        }

        // Most reports name the same sources, so those are looked up once.
        var (newest, columnsOf) = (cell.Links[sharing[0]].Measured!, new Dictionary<int[], int[]>());
        for (var row = 1; row < size; row++)
        {
            var report = cell.Links[sharing[row - 1]].Measured!;
            newest = report.Tti > newest.Tti ? report : newest;
            (matrix[row], matrix[row * size]) = (report.ToEnb[0], report.FromCues[0]);
            if (!columnsOf.TryGetValue(report.Sources, out var columns))
            {
                columnsOf[report.Sources] = columns = Array.ConvertAll(report.Sources, id => columnOfId.GetValueOrDefault(id));
            }

            Spread(report.FromLinks, columns, matrix.AsSpan(row * size, size));
        }

        matrix[0] = newest.CuesToEnb[0];
        return matrix;
    }
}
