using System.Runtime.Intrinsics;

namespace D2DEmu.Studies;

/// <summary>A column of an observation, which holds (value − centre) / span.</summary>
/// <param name="Name">Ends in _db or _dbm if the value is in decibels.</param>
/// <param name="Centre">The value that is shown as 0.</param>
/// <param name="Span">The distance from there that is shown as 1.</param>
/// <param name="Flag">The column that is 0 where this one has no value.</param>
internal sealed record Feature(string Name, float Centre = 0, float Span = 1, string? Flag = null)
{
    public bool IsInDecibels => Name.EndsWith("_db", StringComparison.Ordinal) || Name.EndsWith("_dbm", StringComparison.Ordinal);
}

/// <summary>
/// Turns what a transmitter knows into a row of numbers of about ±1. It is given the transmitter and nothing of the world, so a row
/// cannot hold the truth. The scales are the same in every scenario, so that a policy carries over from one to another.
/// </summary>
internal sealed class Features
{
    /// <summary>No feature is larger than this, either way.</summary>
    public const float Bound = 5;

    private const float Lacking = float.NaN, DbPerOctave = 3.01029996f;

    // A broadcast may say zero, which has no value in dB.
    private const double LeastDensityPerM2 = 1e-9, LeastGain = 1e-15;

    // These are clipped to the bounds, and stand for an interferer or a resource that does not exist.
    private const float Nothing = 1e-30f, Jammed = 1e30f;

    private readonly float[] scales, shifts, areInDecibels;
    private readonly int surveyStart, sensedResources;

    /// <param name="hasPackets">Whether the scenario has.</param>
    /// <param name="survey">What the policy asks of reports, if anything.</param>
    /// <param name="resources">The most that a cell has.</param>
    public Features(bool hasPackets, SurveyNeeds? survey, int resources)
    {
        All = hasPackets ? [.. OfRadio, .. OfPackets] : OfRadio;
        (surveyStart, sensedResources) = (All.Count, survey is { Sensing: true } ? resources : 0);
        All = survey is null ? All : [.. All, .. OfSurvey(sensedResources, survey.Neighbours)];

        // The columns repeat within sixteen rows, which is a whole number of vectors.
        Feature[] pattern = [.. Enumerable.Repeat(All, Lanes.Count).SelectMany(row => row)];
        scales = Array.ConvertAll(pattern, feature => (feature.IsInDecibels ? DbPerOctave : 1) / feature.Span);
        shifts = Array.ConvertAll(pattern, feature => -feature.Centre / feature.Span);
        areInDecibels = Array.ConvertAll(pattern, feature => feature.IsInDecibels ? BitConverter.Int32BitsToSingle(-1) : 0);
    }

    /// <summary>Those that <see cref="Read"/> writes, then those of <see cref="ReadPackets"/>, then of <see cref="ReadSurvey"/>.</summary>
    public IReadOnlyList<Feature> All { get; }

    private static Feature[] OfRadio =>
    [
        new("established"),
        new("has_report"),
        new("report_is_fresh"),
        new("report_age_db", 10, 10, Flag: "has_report"),
        new("gain_db", -70, 40, Flag: "has_report"),
        new("distance_db", 15, 10, Flag: "has_report"),
        new("has_sinr"),
        new("sinr_db", 0, 30, Flag: "has_sinr"),
        new("has_interference"),
        new("interference_dbm", -85, 30, Flag: "has_interference"),
        new("was_sending"),
        new("power_dbm", -10, 35, Flag: "was_sending"),
        new("has_enb_distance"),
        new("enb_distance_db", 22, 10, Flag: "has_enb_distance"),
        new("density_db", -55, 30, Flag: "established"),
        new("minimum_gain_db", -80, 50, Flag: "established"),
        new("target_db", 0, 20, Flag: "established"),
        new("resource", Flag: "established"),
    ];

    private static Feature[] OfPackets =>
    [
        new("has_block"),
        new("queued_bits_db", 25, 25),
        new("queue_age_db", 10, 10),
        new("processes_in_use"),
        new("has_answer"),
        new("nack_share", Flag: "has_answer"),
    ];

    /// <summary>Writes a row as ratios and mW, with NaN for whatever the transmitter lacks.</summary>
    /// <param name="row">To be filled, and then scaled.</param>
    /// <param name="known">What the transmitter knows.</param>
    /// <param name="resource">That on which it sends; null unless it is established.</param>
    /// <param name="memory">What it remembers of its own past.</param>
    /// <param name="resources">Its cell's M.</param>
    /// <param name="now">The TTI that awaits its power.</param>
    public static void Read(Span<float> row, in Knowledge known, int? resource, in LinkMemory memory, int resources, int now, float ttiMs)
    {
        ref readonly var report = ref known.Report;
        var hasReport = report.Tti != int.MinValue;
        var hasSinr = report.Sinr > 0;
        var hasInterference = hasSinr && memory.ReportedPowerMw > 0;
        var isEstablished = resource is not null;
        row[0] = Flag(isEstablished);
        row[1] = Flag(hasReport);
        row[2] = Flag(hasReport && memory.IsReportFresh);
        row[3] = hasReport ? 1 + ((now - report.Tti) * ttiMs) : Lacking;
        row[4] = hasReport ? report.Gain : Lacking;
        row[5] = hasReport ? report.DistanceM : Lacking;
        row[6] = Flag(hasSinr);
        row[7] = hasSinr ? report.Sinr : Lacking;
        row[8] = Flag(hasInterference);
        row[9] = hasInterference ? memory.ReportedPowerMw * report.Gain / report.Sinr : Lacking;
        row[10] = Flag(memory.LastPowerMw > 0);
        row[11] = memory.LastPowerMw > 0 ? memory.LastPowerMw : Lacking;
        row[12] = Flag(known.EnbDistanceM is not null);
        row[13] = (float?)known.EnbDistanceM ?? Lacking;
        row[14] = isEstablished ? (float)double.MaxNative(known.Cell.DensityPerResource, LeastDensityPerM2) : Lacking;
        row[15] = isEstablished ? (float)double.MaxNative(known.Cell.MinimumGain, LeastGain) : Lacking;
        row[16] = isEstablished ? (float)known.Cell.Target : Lacking;
        row[17] = isEstablished ? (((2 * resource.GetValueOrDefault()) + 1f) / resources) - 1 : Lacking;
    }

    /// <summary>Writes the next part of a row, in a scenario with packets.</summary>
    /// <param name="row">The whole row.</param>
    /// <param name="route">The transmitter's side of the data; null for a link without traffic, which always sends.</param>
    /// <param name="seen">The answers that it had at the last decision.</param>
    /// <param name="now">The TTI that awaits its power.</param>
    public void ReadPackets(Span<float> row, Route? route, (long Acks, long Nacks) seen, int now, float ttiMs)
    {
        row = row[..surveyStart];
        var harq = route?.Sidelink.Tx;
        var (acks, nacks) = harq is null ? (0, 0) : (harq.Acks - seen.Acks, harq.Nacks - seen.Nacks);
        row[^6] = Flag(harq?.HasBlockToSend ?? true);
        row[^5] = 1 + route?.Packets?.WaitingBits ?? Lacking;
        row[^4] = route?.Packets is { } queue ? 1 + ((now - (queue.OldestWaitingTti ?? now)) * ttiMs) : Lacking;
        row[^3] = harq is null ? 0 : (float)harq.BlocksOut / harq.Settings.Processes;
        row[^2] = Flag(acks + nacks > 0);
        row[^1] = acks + nacks > 0 ? (float)nacks / (acks + nacks) : Lacking;
    }

    /// <summary>Writes the end of a row from the newest report's survey, if the policy asks for one.</summary>
    public void ReadSurvey(Span<float> row, Survey? survey)
    {
        if (row.Length == surveyStart)
        {
            return;
        }

        var values = row[(surveyStart + 1)..];
        row[surveyStart] = Flag(survey is not null);
        if (survey is null)
        {
            values.Fill(Lacking);
            return;
        }

        Put(values[..sensedResources], survey.InterferenceMw, Jammed);
        Put(values.Slice(sensedResources, sensedResources), survey.Gains, Nothing);
        Put(values[(2 * sensedResources)..], survey.NeighboursMw, Nothing);

        static void Put(Span<float> columns, float[] measured, float beyond)
        {
            for (var i = 0; i < columns.Length; i++)
            {
                columns[i] = i < measured.Length ? Math.Max(measured[i], Nothing) : beyond;
            }
        }
    }

    /// <summary>Scales rows in place, and puts zero for what is lacking. The array is a whole number of vectors long.</summary>
    public void Scale(float[] rows)
    {
        for (int i = 0, column = 0; i < rows.Length; i += Lanes.Count, column = (column + Lanes.Count) % scales.Length)
        {
            var raw = rows.From(i);
            var value = Vector512.ConditionalSelect(areInDecibels.From(column), Lanes.Log2(raw), raw);
            var scaled = Lanes.MultiplyAdd(value, scales.From(column), shifts.From(column));
            Vector512.AndNot(Vector512.ClampNative(scaled, Lanes.All(-Bound), Lanes.All(Bound)), Vector512.IsNaN(raw)).CopyTo(rows, i);
        }
    }

    private static Feature[] OfSurvey(int resources, int neighbours) =>
    [
        new("has_survey"),
        .. Enumerable.Range(0, resources).Select(resource => new Feature($"interference_{resource}_dbm", -85, 30, "has_survey")),
        .. Enumerable.Range(0, resources).Select(resource => new Feature($"gain_{resource}_db", -70, 40, "has_survey")),
        .. Enumerable.Range(0, neighbours).Select(rank => new Feature($"neighbour_{rank}_dbm", -85, 30, "has_survey")),
    ];

    private static float Flag(bool holds) => holds ? 1 : 0;
}

/// <summary>What a transmitter remembers of its own past, beside its newest messages.</summary>
/// <param name="IsReportFresh">Whether the newest report has come since the last decision.</param>
/// <param name="LastPowerMw">What it sent with in the TTI before.</param>
/// <param name="ReportedPowerMw">What it sent with when the reported SINR was measured; zero if it no longer knows.</param>
internal readonly record struct LinkMemory(bool IsReportFresh, float LastPowerMw, float ReportedPowerMw);
