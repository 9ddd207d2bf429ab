using System.Text.RegularExpressions;

namespace D2DEmu.Files;

/// <summary>Everything that one file can be to a run. A drive test is both movement and a gain log.</summary>
/// <param name="Mobility">The file as movement, if it is that.</param>
/// <param name="Gain">The file as a gain log.</param>
/// <param name="Delay">The file as a delay log.</param>
/// <param name="Unusable">Why a column that looks like a log is none, in a file that is good for something else.</param>
internal sealed partial record InputSurvey(MobilityFiles? Mobility, GainSamples? Gain, DelaySamples? Delay, IReadOnlyList<string> Unusable)
{
    /// <summary>An empty file is a valid scenario, but under another ending than a scenario's it is an export that failed.</summary>
    public static bool IsNamedLikeOne(string path) => Path.GetExtension(path).ToLowerInvariant() is not ("" or ".toml");

    /// <summary>False for what is better read as a scenario, and for a pipe, which cannot be read twice.</summary>
    public static bool Claims(InputFile file)
    {
        var ending = Path.GetExtension(file.Path).ToLowerInvariant();
        if (ending == ".toml" || new FileInfo(file.Path) is not { Exists: true, Length: > 0 })
        {
            return IsNamedLikeOne(file.Path);
        }

        using var text = new TextFile(file, ImportLimits.MobilityBytes).Open();
        return text.FirstLines(1) is [var first]
            ? !Toml().IsMatch(first) || ending is ".csv" or ".tsv" || DelaySamples.Signature(text) is not null
            : IsNamedLikeOne(file.Path);
    }

    /// <summary>Reads the file as the scenario's mobility file and as the logs, as far as it shows signs of each.</summary>
    public static InputSurvey Of(Scenario scenario, LogSource gainLog, LogSource delayLog)
    {
        var options = TableOptions.Of(LogSource.Table, gainLog).Or(TableOptions.Of(MobilityFileKeys.Table, scenario));
        var file = new TextFile(gainLog.File, ImportLimits.MobilityBytes, encoding: options.Encoding);
        var (moves, gains, delays) = RolesOf(file, scenario, gainLog, delayLog, options);
        var unusable = new List<string>();
        var asked = gainLog.Get(LogSource.Column) is not null;
        var mobility = moves ? MobilityFiles.Read(scenario, (double.PositiveInfinity, double.PositiveInfinity)) : null;
        var gain = Try(gains, "gain", mobility is not null, () => GainSamples.Read(gainLog, options));
        var delay = Try(delays, "delay", mobility is not null || gain is not null, () => DelaySamples.Read(delayLog, options));
        var unused = moves && !asked && delay?.OneWayMs.All(double.IsNaN) == true;
        return new InputSurvey(mobility, gain, unused ? null : delay, unusable);

        // A column that merely looks like a log does not spoil a file that is good for something else.
        T? Try<T>(bool wanted, string kind, bool optional, Func<T> read)
            where T : class
        {
            try
            {
                return wanted ? read() : null;
            }
            catch (BadInputException fault) when (optional && !asked)
            {
                unusable.Add($"as a {kind} log: {fault.Message}");
                return null;
            }
        }
    }

    private static (bool Moves, bool Gains, bool Delays) RolesOf(TextFile file, Scenario scenario, LogSource gainLog, LogSource delayLog,
        TableOptions options)
    {
        using var text = file.Open();
        var (logFormat, movementFormat) = (gainLog.Get(LogSource.Format), scenario.Get(MobilityFileKeys.Format));
        if (logFormat is not ("auto" or "csv"))
        {
            return (false, logFormat == "srsue", logFormat != "srsue");
        }

        var isTable = logFormat == "csv" || movementFormat == "csv";
        if (!isTable && (movementFormat != "auto" || MobilityFormats.Signature(text, options) is not null))
        {
            return (true, false, false);
        }

        if (!isTable && options.Columns is null && DelaySamples.Signature(text) is not null)
        {
            return (false, false, true);
        }

        var column = gainLog.Get(LogSource.Column);
        var layout = column is null ? MovementCsv.LayoutOf(text, scenario, options) : TableLayout.Of(text, options, [column]);
        if (layout is null || Unrecognised.IsJson(text) || (column is null && options.Columns is null && !HoldsData(text, layout)))
        {
            throw Unrecognised.Anything(text);
        }

        using var table = new Table(text, layout, options, new Remarks(file));
        if (column is null && !scenario.IsGiven(MobilityFileKeys.XColumn) && LayoutRows.Fits(layout.Header))
        {
            throw OnlyInAScenario(table, "layouts", "links.layouts");
        }

        var moves = movementFormat == "csv" || scenario.IsGiven(MobilityFileKeys.XColumn) || MovementCsv.HasPositions(table);
        if (column is not null)
        {
            var isGain = IsGain(table, ColumnRole.Named(table, column, LogSource.Column), gainLog, delayLog);
            return (moves, isGain, !isGain);
        }

        var gains = (ColumnRole.Gain.Find(table, null, LogSource.Column) ?? ColumnRole.Loss.Find(table, null, LogSource.Column)) is not null;
        var delays = ColumnRole.Delay.Find(table, null, LogSource.Column) is not null || (layout.Header.Length == 1 && !moves && !gains);
        return moves || gains || delays ? (moves, gains, delays)
            : CurveSamples.Fits(layout.Header) ? throw OnlyInAScenario(table, "error curves", "packets.curves")
            : PacketSamples.Fits(layout.Header) ? throw OnlyInAScenario(table, "a packet log", "packets.log")
            : throw table.HeaderError("this is a table, but no column looks like a position, a gain or a delay. "
                + $"Set mobility.x_column and mobility.y_column, or log.column. {table.ColumnList}");
    }

    private static BadInputException OnlyInAScenario(Table table, string what, string key) => table.HeaderError(
        $"this looks like {what}. Set {key} to this file in a scenario, and check that. "
        + $"For a position, a gain or a delay, set mobility.x_column and mobility.y_column, or log.column. {table.ColumnList}");

    // Any text has a line that could be a header. A table also has rows of numbers below it, or nothing at all.
    private static bool HoldsData(TextInput text, TableLayout layout)
    {
        var below = text.HeadLines().Skip(layout.HeaderLine).Where(line => !TextInput.IsBlankOrComment(line)).Take(50).Count();
        var known = layout.HeaderLine > 0 && layout.Header.Select(ColumnRole.KeyOf).Any(ColumnRole.IsFamiliar);
        return known ? layout.FirstRows.Count > 0 || layout.HeaderLine == 1 || below == 0 && layout.Separator != ' '
            : layout.FirstRows.Count >= Math.Max(1, below / 2.0) && (layout.Header.Length > 1 || layout.FirstRows.Count >= layout.HeaderLine);
    }

    private static bool IsGain(Table table, int column, LogSource gainLog, LogSource delayLog)
    {
        var header = table.Layout.Header[column];
        return gainLog.Get(LogSource.Unit) != GainUnit.Auto || gainLog.Get(LogSource.ReferenceDbm) != 0
            || (double.IsNaN(delayLog.Get(LogSource.Scale)) && !ColumnRole.Delay.Knows(header)
                && (ColumnRole.Gain.NearMatches(table).Contains(header) || ColumnRole.Gain.UnitOf(table, column) is not null
                    || ColumnRole.Loss.Lists(header) || header is "pl" or "PL" || table.Mostly(column, cell => cell is ['-' or '−', _, ..])));
    }

    // A table's header, or a key with a dot or with a value that TOML can have.
    [GeneratedRegex("""^\s*(\[\[?\s*[a-zA-Z_"'][\w."' -]*\]\]?\s*(#|$)|[\w."' -]+\.[\w"'-]+\s*=|[\w"'-]+\s*=\s*([\[{"']|[-+\w.]+\s*(#|$)))""")]
    private static partial Regex Toml();
}
