namespace D2DEmu.Cli;

/// <summary>The commands that change the network, and the one that saves those changes.</summary>
internal sealed class ChangeVerbs(LiveRun live, Invocation call, IReadOnlyList<string> filesInUse)
{
    private readonly HashSet<string> saved = [];

    public Verb[] All =>
    [
        new("set", "KEY=VALUE", "Changes a setting.", words => Apply(words, Set)),
        new("move", "DEVICE X Y", "Moves a CUE, LINK, LINK.tx or LINK.rx.", words => Apply(words, Move)),
        new("add", "NAME TX_X TX_Y RX_X RX_Y", "Adds a link.", words => Apply(words, Add)),
        new("remove", "NAME", "Removes a link.", words => Apply(words, _ => new ScriptedEvent.Remove(live.NowMs, words.Last()))),
        new("save", "FILE", "Writes the scenario with what was typed.", Save),
    ];

    private string Apply(Words words, Func<Words, ScriptedEvent> read)
    {
        if (live.IsRecording || live.IsOver)
        {
            throw default(Origin).Error(live.IsRecording
                ? "a recording cannot be changed. To vary it, save it as a scenario and open that."
                : "the run is over, so nothing can change.");
        }

        var change = read(words);
        try
        {
            live.Typed.Apply(change, live.Measured);
            call.Log.Warn(live.Typed.Warnings);
            return $"At {TomlValue.Show(change.AtMs)} ms: {change.Describe()}";
        }
        catch (RunStoppedException stop)
        {
            return $"Stopped: {live.Measured.Result.Failure = stop.Message}";
        }
    }

    private ScriptedEvent Set(Words words)
    {
        var (key, value) = words.Assignment();
        var beside = Path.GetDirectoryName(call.Terminal.PathOf(live.Typed.Scenario.Parts.Name ?? "."));
        var change = Overrides.Parse(key, value, new Origin(null, Folder: call.Terminal.Folder), beside);
        return new ScriptedEvent.Set(live.NowMs, [EventTables.RequireLive(change)]);
    }

    private ScriptedEvent Move(Words words) => new ScriptedEvent.Move(live.NowMs, words.Next(), words.Points(1)[0]);

    private ScriptedEvent Add(Words words)
    {
        var (name, ends) = (words.Next(), words.Points(2));
        return name.Length <= DeviceTables.LongestName && name == Terminal.Harmless(name)
            ? new ScriptedEvent.Add(live.NowMs, name, ends[0], ends[1])
            : throw words.Mistake($"a name has at most {DeviceTables.LongestName} printable characters.");
    }

    private string Save(Words words)
    {
        var (name, scenario) = (words.Last(), live.Typed.Scenario);
        var path = saved.Contains(name) ? call.Terminal.PathOf(name)
            : NewFile.PathOf(name, call, filesInUse.Concat(NewFile.InputsOf(scenario, call)), default);
        try
        {
            AtomicFile.Write(path, ScenarioWriter.Write(scenario));
        }
        catch (IOException error)
        {
            throw default(Origin).Error(error.Message);
        }

        saved.Add(name);
        return $"Saved {name}, with {Wording.Count(scenario.Parts.Events.Count, "event")}.";
    }
}
