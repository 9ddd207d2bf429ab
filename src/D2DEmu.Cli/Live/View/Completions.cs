namespace D2DEmu.Cli;

/// <summary>Which words may come next at the prompt.</summary>
internal static class Completions
{
    public static IEnumerable<string> After(string line, IEnumerable<Verb> verbs, Snapshot now)
    {
        var (links, cues) = (now.Links.Select(link => link.Name), now.Cues.Select(cue => cue.Name));
        var words = line.Split([' ', '='], StringSplitOptions.RemoveEmptyEntries) switch
        {
            [] or ["help"] => verbs.Select(verb => verb.Name),
            ["set"] => Settings.All.Where(setting => setting.Live).Select(setting => $"{setting.Key}="),
            ["set", var key] => (Settings.All.FirstOrDefault(setting => setting.Key == key) as IChoiceSetting)?.Words ?? [],
            ["get"] => Settings.All.Select(setting => setting.Key),
            ["show"] => ["link", "links", "cue", "cues", "events", "warnings"],
            ["show", "cue"] => cues,
            ["show", "link"] or ["remove"] => links,
            ["watch" or "unwatch" or "why"] => links.Concat(cues),
            ["move"] => links.SelectMany(link => new[] { link, $"{link}.tx", $"{link}.rx" }).Concat(cues),
            ["speed"] => ["max"],
            _ => [],
        };
        return words.Select(word => Words.Quote(Terminal.Harmless(word)));
    }
}
