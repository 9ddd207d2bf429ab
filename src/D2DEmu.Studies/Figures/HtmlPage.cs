using System.Text;

namespace D2DEmu.Studies;

/// <summary>
/// Builds a page that needs no other file, no script and no network. Every string but <see cref="Markup"/>'s is shown as text.
/// </summary>
internal sealed class HtmlPage(string title)
{
    private const string Style = """
        body { margin: 0 auto; padding: 1rem 1.25rem 3rem; max-width: 72rem; background: #fff; color: #1b1f24;
          font: 1rem/1.5 system-ui, "Segoe UI", Helvetica, Arial, sans-serif; }
        h1 { font-size: 1.6rem; line-height: 1.25; }
        h2 { font-size: 1.2rem; margin-top: 2.25rem; border-bottom: 1px solid #d5dae0; }
        h1, p, figcaption { max-width: 48rem; overflow-wrap: anywhere; }
        a { color: #005a8f; }
        pre { padding: 0.75rem; background: #f4f6f8; font-size: 0.85rem; overflow-x: auto; }
        .figures { display: grid; gap: 1.5rem 2rem; grid-template-columns: repeat(auto-fill, minmax(min(100%, 28rem), 1fr)); }
        figure { margin: 0; break-inside: avoid; }
        figure > svg { display: block; max-width: 100%; height: auto; }
        figcaption { margin-top: 0.4rem; font-size: 0.9rem; color: #444c55; }
        .table { overflow-x: auto; }
        table { border-collapse: collapse; font-size: 0.9rem; font-variant-numeric: tabular-nums; }
        th, td { padding: 0.35rem 0.9rem 0.35rem 0; border-bottom: 1px solid #e3e7eb; text-align: left; vertical-align: top; }
        .claims { display: grid; gap: 1rem 2rem; grid-template-columns: repeat(auto-fill, minmax(min(100%, 28rem), 1fr)); }
        .claims section { padding-left: 0.75rem; border-left: 4px solid #e69f00; break-inside: avoid; }
        .claims .holds { border-color: #009e73; }
        .claims .fails { border-color: #882255; }
        .claims h3, .claims p { margin: 0 0 0.25rem; font-size: 0.95rem; }
        .warning { padding: 0.5rem 0.75rem; border-left: 4px solid #e69f00; background: #fff7e6; }
        """;

    private readonly StringBuilder body = new();
    private string scriptPolicy = "";

    /// <summary>
    /// Makes text safe in HTML and XML, between tags and in attributes. What XML cannot hold becomes U+FFFD, and a direction override
    /// is shown as an escape.
    /// </summary>
    public static string Escape(string text) => Printable.Of(string.Concat(text.EnumerateRunes().Select(rune => rune.Value switch
    {
        '&' => "&amp;",
        '<' => "&lt;",
        '>' => "&gt;",
        '"' => "&quot;",
        '\'' => "&#39;",
        (< ' ' and not ('\t' or '\n' or '\r')) or 0xfffe or 0xffff => "\ufffd",
        _ => rune.ToString(),
    })), kept: "\t\n\r");

    /// <summary>Adds HTML as it stands. The caller escapes any text in it.</summary>
    public HtmlPage Markup(string html)
    {
        body.Append(html).Append('\n');
        return this;
    }

    /// <summary>Adds a script of our own. The page allows no script without this, and no network with it.</summary>
    public HtmlPage Script(string code)
    {
        scriptPolicy = "; script-src 'unsafe-inline'";
        return Markup($"<script type=\"module\">\n{code}</script>");
    }

    public HtmlPage Heading(string text) => Markup($"<h2>{Escape(text)}</h2>");

    public HtmlPage Paragraph(string text) => Markup($"<p>{Escape(text)}</p>");

    public HtmlPage Warning(string text) => Markup($"<p class=\"warning\">{Escape(text)}</p>");

    public HtmlPage Code(string text) => Markup($"<pre>{Escape(text)}</pre>");

    public HtmlPage Table(IEnumerable<string> header, IEnumerable<IEnumerable<string>> rows) =>
        Markup($"<div class=\"table\"><table>\n{Row("th", header)}{string.Concat(rows.Select(row => Row("td", row)))}</table></div>");

    /// <summary>Charts side by side where there is room, each above its title and a note in HTML.</summary>
    public HtmlPage Figures(IEnumerable<(Chart Chart, string NoteHtml)> figures) => Markup("<div class=\"figures\">\n" + string.Concat(
        figures.Select(figure =>
            $"<figure>\n{figure.Chart.ToSvg()}<figcaption><b>{Escape(figure.Chart.Title)}.</b> {figure.NoteHtml}</figcaption></figure>\n"))
        + "</div>");

    public HtmlPage Figures(IEnumerable<Chart> charts) => Figures(charts.Select(chart => (chart, "")));

    public override string ToString() => $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:{scriptPolicy}">
        <link rel="icon" href="data:,">
        <title>{Escape(title)}</title>
        <style>
        {Style}
        </style>
        </head>
        <body>
        <h1>{Escape(title)}</h1>
        {body}</body>
        </html>

        """;

    private static string Row(string tag, IEnumerable<string> cells) =>
        $"<tr>{string.Concat(cells.Select(cell => $"<{tag}>{Escape(cell)}</{tag}>"))}</tr>\n";
}
