namespace D2DEmu.Cli;

/// <summary>
/// The branch of <c>d2demu check</c> for mobility files and logs. <c>--set log.KEY=…</c> stands for a key of a log's table.
/// </summary>
internal static class InputCheck
{
    /// <summary>A key of a log, or a format, says what the file is whatever it looks like.</summary>
    public static bool Claims(Invocation call, string name, params IEnumerable<string> sets) =>
        InputSurvey.Claims(InputFile.From(name, "FILE", Typed(call)))
        || (!name.EndsWith(".toml", StringComparison.OrdinalIgnoreCase) && sets.Any(set =>
            set.StartsWith("log.", StringComparison.Ordinal) || set.StartsWith(MobilityFileKeys.Format.Key, StringComparison.Ordinal)));

    public static int Run(Invocation call, string name, IEnumerable<string> sets, string? at)
    {
        var ofLog = sets.ToLookup(text => text.TrimStart().StartsWith("log.", StringComparison.Ordinal));
        var scenario = Scenario.Default
            .With(ofLog[false].Select(text => Overrides.Parse(text, call.Terminal.Folder)))
            .With(Settings.Assign(MobilityFileKeys.File.Key, name, Typed(call)));
        if (at is not null)
        {
            WritePositions(call, scenario, at);
            return ExitCode.Done;
        }

        var options = ofLog[true].Select(LogOption).ToList();
        LogSource Log(LogKind kind)
        {
            var table = new Dictionary<string, object> { ["file"] = name };
            foreach (var (key, value) in options.Where(option => LogSource.OptionsOf(kind).Contains(option.Key)))
            {
                table[key.Name] = value;
            }

            return LogSource.From(table, kind, "log", Typed(call));
        }

        var description = new InputDescription(InputSurvey.Of(scenario, Log), scenario);
        call.Log.Warn(description.Warnings);
        description.Write(call.Out, name, call.Json);
        return ExitCode.Done;
    }

    private static Origin Typed(Invocation call) => new(null, Folder: call.Terminal.Folder);

    private static (Setting Key, object Value) LogOption(string text)
    {
        var origin = new Origin($"--set {text}");
        var known = LogSource.Options.ToList();
        var (key, value) = text.Split('=', 2, StringSplitOptions.TrimEntries) is [var left, var right]
            ? (left, right)
            : throw origin.Error("write KEY=VALUE.");
        var setting = known.Find(option => option.Key == key)
            ?? throw origin.Error($"unknown key \"{key}\".{Spelling.Hint(key, known.Select(option => option.Key))}");
        var toml = Overrides.ParseValue(value, origin) is var parsed && setting is TextSetting && parsed is not string ? value : parsed;
        setting.Accept(toml, origin);
        return (setting, toml);
    }

    private static void WritePositions(Invocation call, Scenario scenario, string at)
    {
        if (!Numerals.TryParse(at, out var timeS) || Math.Abs(timeS) > ImportLimits.TimeS || call.Json)
        {
            throw new Origin($"--at {at}").Error(call.Json ? "this prints CSV, and does not go with --json." : "give a number of seconds.");
        }

        var files = MobilityFiles.Read(scenario, (timeS - 1, timeS + 1));
        var origin = files.InDegrees ? MovementChecks.OriginOf(files, scenario) : default;
        var movement = new FileMovement(files, scenario.With(MobilityFileKeys.StartS.Key, timeS), origin);
        call.Log.Warn(Warning.OfFile(files.Warnings, MobilityFileKeys.File));
        var csv = new CsvWriter(call.Out);
        csv.Header("device", "x_m", "y_m");
        for (var device = 0; device < movement.Devices.Count; device++)
        {
            if (movement.TryLocate(device, 0, out var position))
            {
                csv.Text(Terminal.Harmless(movement.Devices[device])).Exact(Rounded(position.X)).Exact(Rounded(position.Y)).EndRow();
            }
        }
    }

    // Adding zero turns -0 into 0.
    private static double Rounded(double metres) => Math.Round(metres, 4) + 0.0;
}
