using System.Text.RegularExpressions;

namespace D2DEmu.Files;

/// <summary>Everything that one file can be to a run. A drive test is both movement and a gain log.</summary>
/// <param name="Unusable">Why a column that looks like a log is none, in a file that is good for something else.</param>
internal sealed partial record InputSurvey(MobilityFiles? Mobility, GainSamples? Gain, DelaySamples? Delay, IReadOnlyList<string> Unusable)
{
    [Flags]
    private enum Roles
    {
        None = 0,
        Movement = 1,
        Gain = 2,
        Delay = 4,
        Packets = 8,
        Curves = 16,
    }

    public PacketSamples? Packets { get; private init; }

    public CurveSamples? Curves { get; private init; }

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
    public static InputSurvey Of(Scenario scenario, Func<LogKind, LogSource> logAs)
    {
        var (gainLog, delayLog) = (logAs(LogKind.Gain), logAs(LogKind.Delay));
        var options = TableOptions.Of(LogSource.Table, gainLog).Or(TableOptions.Of(MobilityFileKeys.Table, scenario));
        var file = new TextFile(gainLog.File, ImportLimits.MobilityBytes, encoding: options.Encoding);
        var roles = logAs(LogKind.Curves).Get(LogSource.Efficiency) is not null ? Roles.Curves
            : logAs(LogKind.Packets).Get(LogSource.Times) != LoggedTimes.Auto ? Roles.Packets
            : RolesOf(file, scenario, gainLog, delayLog, options);
        var (moves, gains, delays) = (roles.HasFlag(Roles.Movement), roles.HasFlag(Roles.Gain), roles.HasFlag(Roles.Delay));
        var unusable = new List<string>();
        var asked = gainLog.Get(LogSource.Column) is not null;
        var mobility = moves ? MobilityFiles.Read(scenario, (double.PositiveInfinity, double.PositiveInfinity)) : null;
        var gain = Try(gains, "gain", mobility is not null, () => GainSamples.Read(gainLog, options));
        var delay = Try(delays, "delay", mobility is not null || gain is not null, () => DelaySamples.Read(delayLog, options));
        var unused = moves && !asked && delay?.OneWayMs.All(double.IsNaN) == true;
        return new InputSurvey(mobility, gain, unused ? null : delay, unusable)
        {
            Packets = Try(roles.HasFlag(Roles.Packets), "packet", delays, () => PacketSamples.Read(logAs(LogKind.Packets), options)),
            Curves = roles == Roles.Curves ? CurveSamples.Read(logAs(LogKind.Curves), options) : null,
        };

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

    private static Roles RolesOf(TextFile file, Scenario scenario, LogSource gainLog, LogSource delayLog,
        TableOptions options)
    {
        using var text = file.Open();
        var (logFormat, movementFormat) = (gainLog.Get(LogSource.Format), scenario.Get(MobilityFileKeys.Format));
        if (logFormat is not ("auto" or "csv"))
        {
            return logFormat == "srsue" ? Roles.Gain : Roles.Delay;
        }

        var isTable = logFormat == "csv" || movementFormat == "csv";
        if (!isTable && (movementFormat != "auto" || MobilityFormats.Signature(text, options) is not null))
        {
            return Roles.Movement;
        }

        if (!isTable && options.Columns is null && DelaySamples.Signature(text) is not null)
        {
            return Roles.Delay;
        }

        var column = gainLog.Get(LogSource.Column);
        var layout = column is null ? MovementCsv.LayoutOf(text, scenario, options) : TableLayout.Of(text, options, [column]);
        if (column is null && layout?.Header.Any(name => ColumnRole.IsFamiliar(ColumnRole.KeyOf(name))) != true
            && TableLayout.Of(text, options, [.. PacketColumns.Headers(options), .. CurveColumns.Headers]) is { } other
            && (PacketColumns.Fits(other.Header) || CurveColumns.Fit(other)))
        {
            layout = other;
        }

        if (layout is not { Header.Length: > 1 })
        {
            CurveColumns.RefuseGrid(text, options);
        }

        if (layout is null && CurveColumns.AreOneCurve(TableLayout.Headless(text)))
        {
            return Roles.Curves;
        }

        if (layout is null || Unrecognised.IsJson(text) || (column is null && options.Columns is null && !HoldsData(text, layout)))
        {
            throw Unrecognised.Anything(text);
        }

        using var table = new Table(text, layout, options, new Remarks(file));
        if (column is null && !scenario.IsGiven(MobilityFileKeys.XColumn) && LayoutRows.Fits(layout.Header))
        {
            throw table.HeaderError("this looks like layouts. Set links.layouts to this file in a scenario, and check that. "
                + $"For a position, a gain or a delay, set mobility.x_column and mobility.y_column, or log.column. {table.ColumnList}");
        }

        var moves = movementFormat == "csv" || scenario.IsGiven(MobilityFileKeys.XColumn) || MovementCsv.HasPositions(table);
        if (column is not null)
        {
            var index = ColumnRole.Named(table, column, LogSource.Column);
            var isSize = PacketColumns.Size.Lists(layout.Header[index]) || PacketColumns.Size.UnitOf(table, index) is not null
                || (PacketColumns.Fits(layout.Header) && !layout.Header.Any(PacketColumns.Size.Lists));
            return If(moves, Roles.Movement)
                | (IsGain(table, index, gainLog, delayLog) ? Roles.Gain : isSize ? Roles.Packets : Roles.Delay);
        }

        var gains = (ColumnRole.Gain.Find(table, null, LogSource.Column) ?? ColumnRole.Loss.Find(table, null, LogSource.Column)) is not null;
        var delays = ColumnRole.Delay.Find(table, null, LogSource.Column) is not null || (layout.Header.Length == 1 && !moves && !gains);
        var packets = !moves && !gains
            && (PacketColumns.Fits(layout.Header) || (options.TimeColumn is not null && layout.Header.Any(PacketColumns.Size.Lists)));
        var roles = If(moves, Roles.Movement) | If(gains, Roles.Gain) | If(delays, Roles.Delay) | If(packets, Roles.Packets);
        return roles != Roles.None ? roles
            : CurveColumns.Fit(layout) ? Roles.Curves
            : throw table.HeaderError("this is a table, but no column looks like a position, a gain, a delay, a packet's size or a BLER. "
                + "Set mobility.x_column and mobility.y_column, or log.column. "
                + "For packets, also set log.times to \"instants\" or \"gaps\". "
                + table.ColumnList);
    }

    private static Roles If(bool holds, Roles role) => holds ? role : Roles.None;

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
