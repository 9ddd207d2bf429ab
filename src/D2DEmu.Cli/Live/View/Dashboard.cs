using System.Globalization;
using static System.FormattableString;

namespace D2DEmu.Cli;

/// <summary>Lays the live view out for whatever size the frame has: the last row is the prompt, and the answer stands above it.</summary>
internal sealed class Dashboard(Journal journal)
{
    private const int LeastWidthForMap = 60, LeastPanelHeight = 8;

    private static readonly Ink[] TrendInks = [Ink.Green, Ink.Magenta, Ink.Cyan, Ink.Yellow];

    private CellMap? map;
    private int pageRows = 1;

    /// <summary>A long one covers the panels from below.</summary>
    public Answer Answer { get; private set; } = new("Type help for the commands. Tab completes, ↑ recalls, Esc clears.");

    /// <summary>How many bars a trend had room for in the last frame.</summary>
    public int TrendBars { get; private set; } = 1;

    private int Scrolled { get; set; }

    public void Say(Answer answer) => (Answer, Scrolled) = (answer, 0);

    public void Scroll(int pages) => Scrolled = Math.Max(0, Scrolled + (pages * pageRows));

    /// <returns>The cursor's column.</returns>
    public int Draw(Canvas canvas, Snapshot now, Prompt prompt)
    {
        Header(canvas, now);
        var rowsLeft = canvas.Height - 5 - now.Bridges.Count - (now.Pool is null ? 0 : 1);
        var panelRows = Math.Min(rowsLeft - 3, Math.Max(LeastPanelHeight, (rowsLeft * 3 / 4) - 1));
        var y = 1 + (panelRows >= LeastPanelHeight ? Panels(canvas, now, panelRows) : 0);
        States(canvas, y++, now);
        if (now.Pool is { } pool)
        {
            canvas.Write(0, y++, pool);
        }

        foreach (var bridge in now.Bridges)
        {
            canvas.Write(0, y++, Terminal.Harmless(bridge), Ink.Cyan);
        }

        Recent(canvas, y, now);
        Reply(canvas);
        return Input(canvas, prompt);
    }

    private static void Header(Canvas canvas, Snapshot now)
    {
        var (decimals, name) = (now.Scenario.Get(RunKeys.TtiMs) < 1 ? "F3" : "F0", Path.GetFileName(now.Scenario.Parts.Name ?? ""));
        var x = canvas.Write(0, 0, $"{now.NowMs.ToString(decimals, CultureInfo.InvariantCulture)} ms", Ink.Bold);
        x = canvas.Write(x, 0, Invariant($" of {now.EndMs}  "));
        x = canvas.Write(x, 0, now.Status, now.Status is "running" or "playing" ? Ink.Green : Ink.Yellow);
        x = canvas.Write(x, 0, $"  speed {Speed.Show(now.Speed)}");
        x = now.LagMs is not { } lagMs ? x
            : lagMs > LagAlarm.BehindMs ? canvas.Write(x, 0, Invariant($"  BEHIND by {lagMs:F0} ms"), Ink.Red)
            : canvas.Write(x, 0, Invariant($"  lag {lagMs:F1} ms"), Ink.Dim);
        var title = Terminal.Harmless($"{name}{(now.IsRecording ? " (recording)" : "")} · {now.PowerControl}");
        canvas.Write(Math.Max(x + 2, canvas.Width - Canvas.WidthOf(title)), 0, title, Ink.Bold);
    }

    private static void States(Canvas canvas, int y, Snapshot now)
    {
        var x = canvas.Write(0, y, Wording.Count(now.LinksPerState.Sum(), "link"), Ink.Bold);
        foreach (var state in Enum.GetValues<LinkState>())
        {
            var count = now.LinksPerState[(int)state];
            x = canvas.Write(x, y, $"  {Choice.Word(state)} {count}", count > 0 ? Ink.Plain : Ink.Dim);
        }

        if (now.LastEvent is { } change && canvas.Width - x - 3 is > 20 and var room)
        {
            var text = Terminal.Harmless($"{Trend.EventMark} {change}");
            text = text.Length > room ? $"{text[..(room - 1)]}…" : text;
            canvas.Write(Math.Max(x + 3, canvas.Width - Canvas.WidthOf(text)), y, text, Ink.Bold);
        }
    }

    private static void Rule(Canvas canvas, int y, string title) => canvas.Write(0, y, $"── {title} ".PadRight(canvas.Width, '─'), Ink.Dim);

    private static int Input(Canvas canvas, Prompt prompt)
    {
        var (y, cursor) = (canvas.Height - 1, 2 + Canvas.WidthOf(prompt.Text[..prompt.Cursor]));
        var hidden = Math.Max(0, cursor + 1 - canvas.Width);
        canvas.ClearRow(y);
        canvas.Write(canvas.Write(-hidden, y, "> ", Ink.Bold), y, prompt.Text);
        return cursor - hidden;
    }

    private static IEnumerable<string> Wrap(string line, int width)
    {
        while (line.Length > width)
        {
            var cut = line.LastIndexOf(' ', width) is > 0 and var space ? space : width;
            yield return line[..cut];
            line = line[cut..].TrimStart();
        }

        yield return line;
    }

    private void Recent(Canvas canvas, int y, Snapshot now)
    {
        Rule(canvas, y++, now.Warnings > 0 ? $"recent ── {Wording.Count(now.Warnings, "warning")}: type show warnings" : "recent");
        var rows = Math.Max(0, canvas.Height - 2 - y);
        foreach (var (text, line) in journal.Last(rows).SelectMany(line => Wrap(line, canvas.Width), (line, text) => (text, line))
            .TakeLast(rows))
        {
            canvas.Write(0, y++, text, line.StartsWith("warning", StringComparison.Ordinal) ? Ink.Yellow : Ink.Plain);
        }
    }

    /// <returns>The rows taken.</returns>
    private int Panels(Canvas canvas, Snapshot now, int rows)
    {
        var trendsLeft = 0;
        if (canvas.Width >= LeastWidthForMap)
        {
            var area = new Area(0, 1, Math.Min((2 * rows) + 2, canvas.Width / 2), rows);
            map = map?.Area == area ? map : new CellMap(now.Layout, now.Scenario.Get(CellKeys.RadiusM), area);
            map.Draw(canvas, now);
            trendsLeft = area.Width + 3;
            var x = 0;
            var legend = new[] { CellMap.Covered, CellMap.Uncovered, CellMap.Silent, CellMap.Cue, CellMap.Enb, CellMap.Watched };
            foreach (var (glyph, ink, meaning) in now.Scenario.Get(ModeKeys.Relay) ? [.. legend, CellMap.Relayed] : legend)
            {
                x = canvas.Write(canvas.Write(x, rows + 1, glyph, ink), rows + 1, $" {meaning}  ", Ink.Dim);
            }

            if (now.Links.FirstOrDefault(link => link.InCell && link.Label != link.Name) is { Name: not null } numbered)
            {
                canvas.Write(x, rows + 1, $"{numbered.Label} is {numbered.Name}: try why {numbered.Label}", Ink.Dim);
            }
        }

        // The last row is the time axis, and the first trends get the rows that are left over.
        var (each, spare) = Math.DivRem(rows - 1, now.Trends.Count);
        var place = new Area(trendsLeft, 1, canvas.Width - trendsLeft, 0);
        TrendBars = Math.Max(1, place.Width - Trend.ScaleWidth);
        for (var i = 0; i < now.Trends.Count; i++)
        {
            place = place with { Top = place.Top + place.Height, Height = each + (i < spare ? 1 : 0) };
            now.Trends[i].Draw(canvas, place, now, TrendInks[i % TrendInks.Length]);
        }

        Trend.DrawTimeAxis(canvas, place with { Top = rows, Width = TrendBars + Trend.ScaleWidth, Height = 1 }, now);

        return trendsLeft > 0 ? rows + 1 : rows;
    }

    private void Reply(Canvas canvas)
    {
        var lines = Answer.Text.Split('\n').SelectMany(line => Wrap(line, canvas.Width)).ToList();
        pageRows = Math.Max(1, canvas.Height - 3);
        Scrolled = Math.Clamp(Scrolled, 0, Math.Max(0, lines.Count - pageRows));
        var (page, y) = (lines.Skip(Scrolled).Take(pageRows).ToList(), canvas.Height - 1 - Math.Min(lines.Count, pageRows));
        if (page.Count > 1)
        {
            var paging = lines.Count > pageRows ? $"lines {Scrolled + 1} to {Scrolled + page.Count} of {lines.Count}: PgUp, PgDn; " : "";
            Rule(canvas, y - 1, $"{paging}Esc closes");
        }

        foreach (var line in page)
        {
            canvas.ClearRow(y);
            canvas.Write(0, y++, line, Answer.IsRefusal ? Ink.Red : page.Count > 1 ? Ink.Plain : Ink.Cyan);
        }
    }
}
