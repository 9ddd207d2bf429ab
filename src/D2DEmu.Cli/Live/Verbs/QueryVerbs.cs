namespace D2DEmu.Cli;

/// <summary>The commands that only look.</summary>
internal sealed class QueryVerbs(LiveRun live)
{
    private static readonly Metric[] Headline = [.. Metrics.Radio, Metrics.ReportAge, Metrics.ControlLoad, Metrics.ReportDelivery];

    public Verb[] All =>
    [
        new("get", "KEY", "Shows a setting, or a section such as power.", Get),
        new("show", "NAME | links | cues | events | warnings", "Describes a link or CUE, or lists those.", Show),
        new("why", "NAME", "Explains a link's or CUE's last TTI.", Why),
        new("watch", "NAME", "Prints a link's or CUE's messages.", Watch),
        new("unwatch", "[NAME]", "Stops that, for one or for all.", Unwatch),
        new("stats", "", "Shows the metrics so far.", Stats),
    ];

    public static string Text(TextTable table)
    {
        using var text = new StringWriter();
        table.WriteTo(text);
        return text.ToString();
    }

    private string Get(Words words)
    {
        var key = words.Last();
        var section = Settings.All.Where(setting => setting.Key.StartsWith($"{key.TrimEnd('.')}.", StringComparison.Ordinal)).ToList();
        return string.Join('\n', (section.Count > 0 ? section : [Settings.Find(key, default)]).Select(setting =>
            live.Run.Scenario.TomlOf(setting) is { } value ? $"{setting.Key} = {TomlText.Of(value)}" : $"{setting.Key} is not set"));
    }

    private string Show(Words words)
    {
        var what = words.Next();
        return Text((what, words.IsEmpty) switch
        {
            ("link" or "cue", _) => Describe(words.Last()),
            ("links", true) => LinkDescription.OfAll(live.Run),
            ("cues", true) => CueDescription.OfAll(live.Run),
            ("events", true) => Events(),
            ("warnings", true) => Warnings(),
            (_, true) => Describe(what),
            _ => throw words.Mistake($"cannot show {TomlValue.Show(what)}."),
        });
    }

    private TextTable Describe(string name) =>
        CueNamed(name) is { } cue ? CueDescription.Of(cue, live.Run) : LinkDescription.Of(LinkNamed(name), live.Run);

    private string Why(Words words)
    {
        var (name, run) = (words.Last(), live.Run);
        var sender = CueNamed(name) is { } cue ? new Sender(run, null, cue) : new Sender(run, LinkNamed(name), null);
        return run.Now == 0 ? throw default(Origin).Error("no TTI has run yet. Type step first.")
            : live.Events.AreAheadOfChannel ? throw default(Origin).Error("no TTI has run since the last change. Type step first.")
            : ExplanationText.Of(new Explanation(sender, run.Now - 1));
    }

    private TextTable Warnings() => live.Warnings.Select(warning => $"warning: {warning.Text}").DefaultIfEmpty("There are no warnings.")
        .Aggregate(new TextTable("l"), (table, line) => table.Row(line));

    private TextTable Events()
    {
        var (table, events) = (new TextTable("rl"), live.Typed.Scenario.Parts.Events);
        foreach (var change in events.OrderBy(change => live.Timing.TtisIn(change.AtMs)))
        {
            table.Row($"{TomlValue.Show(change.AtMs)} ms", EventTables.ActionText(change));
        }

        return events.Count > 0 ? table : table.Row("There are no events.");
    }

    private string Watch(Words words)
    {
        var name = words.Last();
        live.Watch.Names.Add(CueNamed(name)?.Name ?? LinkNamed(name).Name);
        return Watching();
    }

    private string Unwatch(Words words)
    {
        if (words.IsEmpty)
        {
            live.Watch.Names.Clear();
        }
        else if (words.Last() is var name && !live.Watch.Names.Remove(name) && !live.Watch.Names.Remove(PoissonLinks.Prefix + name))
        {
            throw default(Origin).Error($"{TomlValue.Show(name)} is not being watched.{Spelling.Hint(name, live.Watch.Names)}");
        }

        return Watching();
    }

    private string Watching()
    {
        live.Watch.InterestChanged?.Invoke();
        return $"Watching {string.Join(", ", live.Watch.Names.Order(StringComparer.Ordinal).DefaultIfEmpty("nothing"))}.";
    }

    private string Stats(Words words)
    {
        words.End();
        var (result, table) = (live.Measured.Result, new TextTable("lrr"));
        if (result.Windows.Count == 0)
        {
            return $"No metrics yet: they are tallied at the end of each window.\n{Text(LiveSummary.Pace(live))}";
        }

        var total = result.Batches.Count > 0 ? result.Batches.Total()[0] : new Tally();
        table.Row($"Up to {TomlValue.Show(live.Timing.MsAt(result.EndTti))} ms", "whole run", "last window");
        var scenario = live.Run.Scenario;
        foreach (var metric in (scenario.HasQueues() ? PacketMetrics.Headline : PacketMetrics.Leading(scenario)).Concat(Headline)
            .Where(metric => metric != Metrics.TargetMet || live.Run.Rules.Scheme.HasOwnTargets)
            .Union(live.Run.Pool is null ? [] : Metrics.Pool).Union(ChannelMetrics.Telling(total)))
        {
            table.Row(metric.Name + metric.ScopeWords(scenario.Get(CellKeys.Sites) > 1), LiveSummary.Figure(metric, metric.Of(total)),
                LiveSummary.Figure(metric, metric.Of(result.Windows[^1].Tally)));
        }

        return Text(table) + Text(LiveSummary.Pace(live));
    }

    private Cue? CueNamed(string name) => live.Run.World.Cues.FirstOrDefault(cue => cue.Name == name);

    private Link LinkNamed(string name)
    {
        var links = live.Run.Links.ToArray();
        var names = links.Select(link => link.Name).Concat(live.Run.World.Cues.Select(cue => cue.Name));
        var (kind, list) = name.StartsWith(Cue.Prefix, StringComparison.Ordinal) ? ("CUE", "cues") : ("link", "links");

        // The map calls link12 just 12.
        return Array.Find(links, link => link.Name == name)
            ?? Array.Find(links, link => link.Pair.IsRandom && link.Name == PoissonLinks.Prefix + name) ?? throw default(Origin).Error(
            $"there is no {kind} {TomlValue.Show(name)} at this time.{Spelling.Hint(name, names)} Try: show {list}");
    }
}
