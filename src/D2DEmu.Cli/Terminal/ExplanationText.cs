using static System.FormattableString;
using static D2DEmu.Studies.Quantities;

namespace D2DEmu.Cli;

/// <summary>An <see cref="Explanation"/> for people, the same from <c>d2demu why</c> and in the console.</summary>
internal static class ExplanationText
{
    private const int MostInterferers = 6;

    public static string Of(Explanation why)
    {
        using var text = new StringWriter();
        Facts(why).Row().WriteTo(text);
        if (why.Interferers.Count > 0)
        {
            Interferers(why).Row().WriteTo(text);
        }

        return $"{text}{Terminal.Harmless(why.Verdict.Sentence)}\n";
    }

    private static TextTable Facts(Explanation why)
    {
        var (path, rule) = (why.Path, why.Rule);
        var table = new TextTable("ll")
            .Row(why.IsCue ? "CUE" : "Link", $"{why.Name} at {Ms(why.TimeMs)}{(why.InCell ? "" : ", outside the cell")}")
            .Row("State", $"{why.State}{(why.IsToEnb && !why.IsCue ? ", relayed" : "")}, site {why.Site}, "
                + (why.Resource is { } resource ? $"resource {resource}" : "no resource"))
            .Row("Power", why.PowerMw > 0 ? $"{Mw(why.PowerMw)} ({Dbm(why.PowerMw)}), of at most {Mw(why.LimitMw)}" : "silent")
            .Row("Rule", rule.Text);
        if (rule.Message is not null)
        {
            table.Row("Message", $"{rule.Message}; {Ms(rule.AgeMs!.Value)} old");
        }

        table.Row("Own path", $"{Metres(path.LengthM)}{(why.IsToEnb ? " to its eNB" : "")}, gain {Db(path.Gain)}: " + (path.LossDb is null
            ? "measured, from its log"
            : Invariant($"loss {path.LossDb:F1} dB, shadowing {path.ShadowingDb:+0.0;-0.0;0.0} dB, ")
                + Invariant($"fading {path.FadingDb:+0.0;-0.0;0.0} dB")));
        return why.Sinr is not { } sinr ? table : table
            .Row("Received", $"signal {Dbm(why.SignalMw)}, interference {Dbm(why.InterferenceMw)}, noise {Dbm(why.NoiseMw)}")
            .Row("SINR", $"{Db(sinr)}, for a target of {Db(why.Target)}");
    }

    private static TextTable Interferers(Explanation why)
    {
        var table = new TextTable("lrrrr").Row("Interferer", "received", "share", "sends", "distance");
        var shown = why.Interferers.Count > MostInterferers ? MostInterferers - 1 : MostInterferers;
        foreach (var other in why.Interferers.Take(shown))
        {
            Add(other.Name + other.Kind switch { InterfererKind.Relayed => ", relayed", InterfererKind.Area => ", by area", _ => "" },
                other.ReceivedMw, other.PowerMw is { } mw ? Mw(mw) : "", other.DistanceM is { } metres ? Metres(metres) : "");
        }

        if (why.Interferers.Count > shown)
        {
            Add($"{why.Interferers.Count - shown} more", why.Interferers.Skip(shown).Sum(other => other.ReceivedMw));
        }

        return table;

        void Add(string name, double receivedMw, params string[] more) =>
            table.Row([name, Dbm(receivedMw), Percent(receivedMw / (why.InterferenceMw + why.NoiseMw)), .. more]);
    }
}
