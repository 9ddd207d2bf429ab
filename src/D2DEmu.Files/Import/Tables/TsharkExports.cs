using System.Text.RegularExpressions;

namespace D2DEmu.Files;

/// <summary>The ways in which tshark writes text that is no CSV, and how to export it instead.</summary>
internal static partial class TsharkExports
{
    public const string Command = "tshark -r FILE -T fields -E header=y -E separator=, -E quote=d "
        + "-e frame.time_relative -e ip.src -e ip.dst -e frame.len > packets.csv";

    public static bool IsField(string header) =>
        header.StartsWith("frame.", StringComparison.Ordinal) || header.StartsWith("_ws.col.", StringComparison.Ordinal);

    /// <summary>Refuses rows in single quotes, and rows in which a field's own commas stand unquoted.</summary>
    public static void RequireCsv(TextFile file, string[] lines, TableOptions options)
    {
        var rows = lines.Index().Where(line => !TextInput.IsBlankOrComment(line.Item)).ToList();
        if (rows.FindAll(line => SingleQuoted().IsMatch(line.Item)) is [var first, ..] quoted && quoted.Count >= 0.5 * rows.Count)
        {
            throw file.Error(first.Index + 1, "the values stand in single quotes. Save them with double quotes or none, as tshark does "
                + "with -E quote=d.");
        }

        var header = rows.Count == 0 || options.Columns is not null ? [] : TableLayout.Split(rows[0].Item, ',');
        var longer = header.Length > 1 && header.Any(IsField)
            ? rows.FindIndex(line => TableLayout.Split(line.Item, ',').Skip(header.Length).Any(cell => cell != ""))
            : -1;
        if (longer >= 0)
        {
            throw file.Error(rows[longer].Index + 1, "this row has more values than the header, since tshark leaves the commas in "
                + "frame.time, in the Info column and in repeated fields unquoted. Export again with -E quote=d.");
        }
    }

    [GeneratedRegex(@"^('[^']*'[,;\t |]+)*'-?[0-9.]+'[,;\t |]*('[^']*'[,;\t |]*)*$", RegexOptions.NonBacktracking)]
    private static partial Regex SingleQuoted();
}
