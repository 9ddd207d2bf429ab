using System.Text.RegularExpressions;

namespace D2DEmu.Files;

/// <summary>An ns-2 movement file. Like ns-3, it is read twice, since a node's first position may stand anywhere in it.</summary>
internal static partial class Ns2Movement
{
    public static bool Recognises(TextInput text) => text.HeadLines().Any(line => Signature().IsMatch(line));

    /// <param name="fromSumo">Whether a node exists only from its first command to its last; null to let the file show it.</param>
    public static void Read(TextInput text, Recording recording, bool? fromSumo)
    {
        recording.Coordinates = Coordinates.Metres;
        var signs = new SumoExportSigns();
        var nodes = new Dictionary<Track, Ns2Node>();
        foreach (var command in Commands(text, recording, nodes, recording.Remarks))
        {
            var node = command.Node;
            if (command.TimeS is { } timeS)
            {
                (node.Unsorted, node.LatestS) = (node.Unsorted || timeS < node.LatestS, timeS);
                signs.SeeCommand(node, timeS, command is { X: { } x, Y: { } y, Z: null } ? new Point(x, y) : null);
            }
            else
            {
                node.Start = new Point(command.X ?? node.Start.X, command.Y ?? node.Start.Y);
                node.HeightM = command.Z ?? node.HeightM;
                node.Placed |= command.X is not null;
                signs.SeePlacement(node, isHeight: command.Z is not null);
            }
        }

        using var again = recording.File.Open();
        var unsorted = new List<Command>();
        foreach (var command in Commands(again, recording, nodes, null).Where(command => command.TimeS is not null))
        {
            if (!command.Node.Unsorted)
            {
                command.Run();
            }
            else
            {
                unsorted.Add(unsorted.Count < ImportLimits.Rows
                    ? command
                    : throw text.File.Error(command.Line, "too many commands are out of order."));
            }
        }

        unsorted.OrderBy(command => command.TimeS).ToList().ForEach(command => command.Run());
        foreach (var node in nodes.Values)
        {
            node.Finish();
        }

        if (fromSumo ?? signs.AllHold(nodes.Values))
        {
            if (fromSumo is null)
            {
                recording.Remarks.Recognise("sumo-ns-2", "each node is sent to where it stands, and then on at every timestep");
            }

            recording.Remarks.Assume("a vehicle exists from its first setdest to its last");
            recording.LimitPresence(track => signs.Trip(nodes[track]));
        }

        if (nodes.FirstOrDefault(entry => !entry.Value.Placed).Key is { } unplaced)
        {
            recording.Remarks.Warn($"some nodes, such as {unplaced.Name}, have no \"set X_\", and start at [0, 0].");
        }
    }

    private static IEnumerable<Command> Commands(TextInput text, Recording recording, Dictionary<Track, Ns2Node> nodes, Remarks? remarks)
    {
        while (text.ReadLine() is { } whole)
        {
            var line = whole.Split('#', 2)[0];
            var words = line.Split([' ', '\t', '"', '“', '”', '\u00a0', ';', '{', '}', '\\'], StringSplitOptions.RemoveEmptyEntries);
            var scheduled = words is [_, var at, _, _, ..] && at.Equals("at", StringComparison.OrdinalIgnoreCase);
            if (words.Length == 0 || line.Contains("god_", StringComparison.Ordinal))
            {
                continue;
            }

            if (!text.AtLineStart && words[0].StartsWith('$') && (words.Length < 4 || line.Count(letter => letter == '"') == 1))
            {
                throw text.File.Error(text.Line, "the file is cut off in the middle of this line.");
            }

            var action = words[(scheduled ? 3 : 0)..];
            var timeS = scheduled ? Number(words[2]) : (double?)null;
            (double? X, double? Y, double? Z, double? Speed)? values = action.Select(word => word.ToLowerInvariant()).ToArray() switch
            {
                [_, "setdest", var x, var y, var speed] => (Number(x), Number(y), null, Number(speed)),
                [_, "setdest", var x, var y, var z, var speed] => (Number(x), Number(y), Number(z), Number(speed)),
                [_, "set", "x_", var x] => (Number(x), null, null, null),
                [_, "set", "y_", var y] => (null, Number(y), null, null),
                [_, "set", "z_", var z] => (null, null, Numerals.TryParse(z, out var heightM) ? heightM : 0, null),
                [_, "setdest", ..] => throw text.File.Error(text.Line, "setdest takes x, y, perhaps z, and a speed."),
                _ => null,
            };
            if (values is not var (east, north, up, speedMps) || Node().Match(action[0]) is not { Success: true } name
                || (speedMps is not null && !scheduled))
            {
                remarks?.Skip(action is [_, "switch", _] ? "\"switch\" is not followed, so a node that is off stays present"
                    : "not a movement command", text.Line);
            }
            else if (timeS < 0 || speedMps < 0)
            {
                remarks?.Skip("a negative time or speed", text.Line);
            }
            else
            {
                var track = recording.Device(name.Groups[1].ValueSpan, text.Line, lasts: true);
                var node = nodes.GetValueOrDefault(track) ?? (nodes[track] = new Ns2Node(track, recording));
                yield return new Command(node, timeS, east, north, up, speedMps, text.Line);
            }
        }

        double Number(string word) => Numerals.TryParse(word, out var number) && Math.Abs(number) <= ImportLimits.TimeS
            ? number
            : throw text.File.Error(text.Line, $"{Numerals.Quote(word)} is not a number of up to 1e11 with a decimal point.");
    }

    [GeneratedRegex(@"^\s*\$(ns_?\s+at\s|\w+\([0-9]+\)\s+set\s|god_)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Signature();

    [GeneratedRegex(@"^\$\w+\(0*([0-9]+)\)$")]
    private static partial Regex Node();

    private readonly record struct Command(Ns2Node Node, double? TimeS, double? X, double? Y, double? Z, double? SpeedMps, long Line)
    {
        public void Run()
        {
            if (SpeedMps is { } speed)
            {
                Node.HeadFor(TimeS!.Value, new Point(X!.Value, Y!.Value), Z, speed, Line);
            }
            else
            {
                Node.Put(TimeS!.Value, X, Y, Z, Line);
            }
        }
    }
}
