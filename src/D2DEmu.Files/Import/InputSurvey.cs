using System.Text.RegularExpressions;
using D2DEmu.Emulation;

namespace D2DEmu.Files;

/// <summary>Everything that one file can be to a run. A drive test is both movement and a gain log.</summary>
internal sealed partial record InputSurvey(MobilityFiles? Mobility, GainSamples? Gain, DelaySamples? Delay)
{
    private static readonly string[] Endings =
        [".csv", ".tsv", ".xml", ".gpx", ".gz", ".tcl", ".log", ".txt", ".movements", ".ns_movements"];

    public static bool IsNamedLikeOne(string path) => Endings.Contains(Path.GetExtension(path).ToLowerInvariant());

    /// <summary>False for what is better read as a scenario, and for a pipe, which cannot be read twice.</summary>
    public static bool Claims(InputFile file)
    {
        var ending = Path.GetExtension(file.Path).ToLowerInvariant();
        if (ending == ".toml" || new FileInfo(file.Path) is not { Exists: true, Length: > 0 })
        {
            return Endings.Contains(ending);
        }

        using var text = new TextFile(file, ImportLimits.MobilityBytes).Open();
        var first = text.Head.Split('\n', '\r').FirstOrDefault(line => !string.IsNullOrWhiteSpace(line) && !TableLayout.IsComment(line));
        return first is null ? Endings.Contains(ending) : !Toml().IsMatch(first) || ending is ".csv" or ".tsv";
    }

    /// <summary>Reads the file as the scenario's mobility file and as the logs, as far as it looks like each.</summary>
    public static InputSurvey Of(Scenario scenario, LogSource gainLog, LogSource delayLog)
    {
        var options = TableOptions.Of(LogSource.Table, gainLog).Or(TableOptions.Of(MobilityFileKeys.Table, scenario));
        var file = new TextFile(gainLog.File, ImportLimits.MobilityBytes, encoding: options.Encoding);
        var (moves, gains, delays) = RolesOf(file, scenario, gainLog);
        var mobility = moves ? MobilityFiles.Read(scenario, (double.PositiveInfinity, double.PositiveInfinity)) : null;
        var delay = Try(delays, () => DelaySamples.Read(delayLog));
        var unused = moves && gainLog.Get(LogSource.Column) is null && delay?.OneWayMs.All(double.IsNaN) == true;
        return new InputSurvey(mobility, Try(gains, () => GainSamples.Read(gainLog, options)), unused ? null : delay);

        // A column that merely looks like a log does not spoil a good mobility file.
        T? Try<T>(bool wanted, Func<T> read)
            where T : class
        {
            try
            {
                return wanted ? read() : null;
            }
            catch (BadInputException) when (mobility is not null && gainLog.Get(LogSource.Column) is null)
            {
                return null;
            }
        }
    }

    private static (bool Moves, bool Gains, bool Delays) RolesOf(TextFile file, Scenario scenario, LogSource log)
    {
        using var text = file.Open();
        if (MobilityFormats.OnlyMoves(text))
        {
            return (true, false, false);
        }

        if (PingOutput.Recognises(text))
        {
            return (false, false, true);
        }

        var column = log.Get(LogSource.Column);
        if ((column is null ? MovementCsv.LayoutOf(text, scenario) : TableLayout.Of(text, [column])) is not { } layout)
        {
            return (true, false, false);
        }

        using var table = new Table(text, layout);
        var moves = scenario.IsGiven(MobilityFileKeys.XColumn) || MovementCsv.HasPositions(table);
        var (gain, delay) = (ColumnRole.Gain.Find(table, column, LogSource.Column), ColumnRole.Delay.Find(table, column, LogSource.Column));
        if (column is not null)
        {
            var negatives = layout.FirstRows.Count(row => row.ElementAtOrDefault(gain!.Value) is ['-' or '−', _, ..]);
            var isGain = negatives > layout.FirstRows.Count / 2;
            return (moves, isGain, !isGain);
        }

        return moves || gain is not null || delay is not null || layout.Header.Length == 1
            ? (moves, gain is not null, delay is not null || (layout.Header.Length == 1 && !moves && gain is null))
            : throw table.HeaderError("no column looks like a position, a gain or a delay. Set mobility.x_column and mobility.y_column, "
                + $"or log.column. {table.ColumnList}");
    }

    [GeneratedRegex("""^\s*(\[+\s*["'a-zA-Z_]|[\w."' -]+=\s*[^\s;,|])(?!.*\bbytes\b)""")]
    private static partial Regex Toml();
}
