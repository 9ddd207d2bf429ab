using System.Text.RegularExpressions;

namespace D2DEmu.Files;

/// <summary>Holds what was read of a table against the table itself: is each device really one, and do the times fit its speeds?</summary>
internal sealed partial class MovementCsvChecks(Table table, PositionColumns positions, TimeColumn time, int? device, string? givenDevice)
{
    private const double MetresPerDegree = 111_000;

    /// <summary>Faster than anything on the ground goes to and fro.</summary>
    private const double ShuttleMps = 40;

    private const string OrNone = "If all rows are of one device, set it to \"none\".";

    private readonly RowSample sample = new(table, positions.Used.Append(time.Index).Append(device ?? -1));
    private readonly int? identifier = device is null && givenDevice is null ? DeviceColumn.Identifier(table) : null;
    private string? firstIdentity;
    private double? metresPerDegreeEast;
    private (int Column, string Value, long Since)[]? labels;
    private double lastStepS;
    private long rows;
    private long elsewhere;

    private bool Geographic => positions.Coordinates == Coordinates.Degrees;

    /// <summary>Takes the current row, before it is added to its track.</summary>
    public void See(Track track, double timeS, Point at)
    {
        rows++;
        elsewhere += track.Latest.TimeS == timeS && track.Latest.At.DistanceTo(at) > (Geographic ? 1e-4 : 5) ? 1 : 0;
        if (identifier is { } column && !table[column].IsEmpty && !table[column].SequenceEqual(firstIdentity ??= table[column].ToString()))
        {
            throw table.Error($"{table.Quoted(column)} changes here, as if to another device. "
                + $"Set mobility.device_column to {table.Quoted(column)}. {OrNone}");
        }

        if (device is null && givenDevice is null)
        {
            WarnOfNewLabel(timeS - track.Latest.TimeS, track.Latest.At.DistanceTo(at) * (Geographic ? MetresPerDegree : 1));
        }

        if (sample.Wants(timeS) && !(Geographic && at == default))
        {
            metresPerDegreeEast ??= MetresPerDegree * Math.Cos(double.DegreesToRadians(at.Y));
            sample.Add(track, timeS, Geographic ? new Point(at.X * metresPerDegreeEast.Value, at.Y * MetresPerDegree) : at);
        }
    }

    public void Finish()
    {
        if (givenDevice != "none" && !table.Options.Legacy)
        {
            CheckForTurns();
            CheckForJumps();
        }

        if (device is null && givenDevice is null && elsewhere > 1 && elsewhere > rows / 4)
        {
            throw table.HeaderError("many rows have the same time and another place, as if from several devices. "
                + $"Set mobility.device_column to a column, or to \"none\". {table.ColumnList}");
        }

        if (time.SecondsAssumed && !table.Options.Legacy)
        {
            CheckAgainstSpeed();
        }
    }

    private static bool IsFast(RowSample.Row from, RowSample.Row to) => from.Value.DistanceTo(to.Value) > ShuttleMps * (to.TimeS - from.TimeS);

    // Logs that follow one another never take turns. A name changes where the time or the place breaks off.
    private void WarnOfNewLabel(double stepS, double stepM)
    {
        labels ??= [.. sample.Unused.Where(column => NamesSomething().IsMatch(table.Layout.Header[column]))
            .Select(column => (column, "", rows))];
        var breaksOff = stepS * lastStepS < 0 || Math.Abs(stepS) > 20 * Math.Abs(lastStepS)
            || stepM > 100 + (2 * ShuttleMps * Math.Abs(stepS));
        foreach (ref var label in labels.AsSpan())
        {
            if (table[label.Column] is { IsEmpty: false } cell && !cell.SequenceEqual(label.Value))
            {
                if (breaksOff && label.Value != "" && rows - label.Since >= 3)
                {
                    table.Remarks.Warn($"{table.Quoted(label.Column)} changes where the track breaks off, as if to another device. "
                        + $"Set mobility.device_column to {table.Quoted(label.Column)}. {OrNone}");
                }

                label = (label.Column, cell.ToString(), rows);
            }
        }

        lastStepS = stepS == 0 ? lastStepS : stepS;
    }

    private void CheckForTurns()
    {
        // A receiver at rest flips between a few fixes, and its other columns with them.
        var noiseM = Geographic ? 5 : 0;
        foreach (var turns in sample.ColumnsThatTakeTurns())
        {
            var apart = turns.Mostly(back => back.IsCloser && back.CrossStep > noiseM);
            var zigzags = turns.Returns.Sum(back => back.CrossStep * back.RowsBack) > 1.2 * turns.Returns.Sum(back => back.OwnStep);
            var named = zigzags && NamesSomething().IsMatch(table.Layout.Header[turns.Column]);
            var repeats = turns.ExplainRepeats && turns.Mostly(back => back.CrossStep > noiseM) && (apart || named);

            // A bus on its round also comes back to the very place of each stop, but at a bus's speed.
            var makesRounds = turns.Mostly(back => back.OwnStep == 0 && !IsFast(back.Before, back.Row));
            if (repeats || (apart && !makesRounds) || (named && turns.AreRegular && !makesRounds))
            {
                throw table.HeaderError($"the rows take turns by {table.Quoted(turns.Column)}, as if from several devices. {Advice(turns)}");
            }

            if (apart || (named && turns.Returns.Count > turns.Rows / 2))
            {
                table.Remarks.Warn($"the rows may be of several devices that {table.Quoted(turns.Column)} tells apart. {Advice(turns)}");
                return;
            }
        }
    }

    private string Advice(RowSample.Turns turns) => device is null
        ? $"Set mobility.device_column to {table.Quoted(turns.Column)}. {OrNone}"
        : turns.Values.Length > sample.Series.Length && !NamesARun().IsMatch(table.Layout.Header[turns.Column])
        ? $"Set mobility.device_column to {table.Quoted(turns.Column)}, or pick rows with mobility.where."
        : $"{table.Options.PickRows(table.Layout.Header[turns.Column], turns.Values[0])}, or to a list of all its values.";

    private void CheckForJumps()
    {
        var corners = sample.Series.SelectMany(same => same.Zip(same.Skip(1), same.Skip(2))).ToList();
        var leaps = corners.Count(three => three is var (a, b, c) && a.TimeS < b.TimeS && b.TimeS < c.TimeS && IsFast(a, b) && IsFast(b, c)
            && (b.Value - a.Value).Dot(c.Value - b.Value) < 0);
        if (leaps < 3 || leaps <= corners.Count / 3)
        {
            return;
        }

        const string Cause = "a device keeps jumping back and forth between places, as if it were several.";
        if (device is null)
        {
            throw table.HeaderError($"{Cause} Set mobility.device_column to a column. {OrNone} {table.ColumnList}");
        }

        table.Remarks.Warn($"{Cause} Check mobility.device_column, mobility.where and the units.");
    }

    // A speed in km/h, knots or mph is at most 3.6 times that in m/s.
    private void CheckAgainstSpeed()
    {
        var cell = sample.Unused.ToList().FindIndex(column => Speed().IsMatch(ColumnRole.KeyOf(table.Layout.Header[column])));
        var steps = cell < 0 ? [] : sample.Steps.Where(step => step.To.TimeS > step.From.TimeS && step.From.Value != step.To.Value)
            .Select(step => Numerals.TryParse(step.To.Cells[cell].Replace(',', '.'), out var speed) && speed > 0
                ? step.From.Value.DistanceTo(step.To.Value) / (step.To.TimeS - step.From.TimeS) / speed
                : double.NaN)
            .Where(double.IsFinite).Order().ToList();

        // Below the lower bound, x and y are degrees.
        if (steps.Count < 3 || steps[steps.Count / 2] is not (> 1e-4 and < 0.12 and var share))
        {
            return;
        }

        var cause = $"with {Numerals.Quote(time.Header)} in seconds, devices move {Math.Round(1 / share)} times slower than "
            + $"{table.Quoted(sample.Unused[cell])} says.";
        if (share < 0.002)
        {
            throw table.HeaderError($"{cause} Set mobility.time_unit to \"ms\", or to \"s\" if they are seconds.");
        }

        table.Remarks.Warn($"{cause} Check mobility.time_unit, mobility.frame_rate_hz and mobility.length_unit.");
    }

    [GeneratedRegex("^(?!.*(cell|pci|enb|lane|edge|road|link|valid|grid|anchor|sat|sensor|frame|slot|harq|msg|seq))"
        + "(.*(id|name|serial|label)|tag|unit)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NamesSomething();

    [GeneratedRegex("run|recording|scene|seed|trial|case|session|location", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NamesARun();

    [GeneratedRegex("^(speed|groundspeed|velocity|vel|v|sog)(ms|mps|kmh|kph|mph|kn|knots)?$")]
    private static partial Regex Speed();
}
