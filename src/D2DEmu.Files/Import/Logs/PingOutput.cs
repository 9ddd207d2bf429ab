using System.Globalization;
using System.Text.RegularExpressions;

namespace D2DEmu.Files;

/// <summary>
/// What <c>ping</c> prints on Linux, BusyBox, macOS and Windows: a round trip in ms per request, NaN where no reply came.
/// </summary>
internal sealed partial class PingOutput(TextInput text, Remarks remarks)
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;
    private const int SequenceNumbers = 1 << 16;

    private readonly List<double> trips = [];

    /// <summary>The requests of one run of ping. Windows does not number them, so there they are counted.</summary>
    private readonly Dictionary<long, double> run = [];
    private readonly List<(long Request, long Line)> unknown = [];
    private long? first;
    private long latest = -1;

    public static bool Recognises(TextInput text) => text.HeadLines().Any(line =>
        Heading().IsMatch(line) || Numbered().IsMatch(line) || (Reply().IsMatch(line) && line.Contains(':', StringComparison.Ordinal)));

    public List<double> Read()
    {
        while (text.ReadLine() is { } line)
        {
            if (line.Length <= 1000 && !string.IsNullOrWhiteSpace(line))
            {
                ReadLine(Colours().Replace(line, "").Replace('\u00a0', ' ').Trim());
            }
        }

        EndRun(null);
        return trips;
    }

    private static long Whole(Match match) => long.Parse(match.Groups["n"].ValueSpan, CultureInfo.InvariantCulture);

    private void ReadLine(string line)
    {
        var reply = Reply().Match(line);
        var tripMs = Numerals.TryParse(reply.Groups["ms"].Value.Replace(',', '.'), out var printed) ? printed : double.NaN;
        tripMs *= reply.Groups["under"].Success ? 0.5 : 1;
        if (Heading().IsMatch(line))
        {
            EndRun(null);
            first = CountsFromZero().IsMatch(line) || !line.StartsWith("PING", StringComparison.Ordinal) ? 0 : 1;
        }
        else if (Total().Match(line) is { Success: true } total)
        {
            EndRun(Whole(total));
        }
        else if (!reply.Success && Untimed().IsMatch(line))
        {
            throw text.File.Error(text.Line, "this reply has no time in ms. Is the file cut off?");
        }
        else if (Numbered().Match(line) is { Success: true } numbered)
        {
            Note(Whole(numbered), tripMs, line.Contains("DUP", StringComparison.Ordinal));
        }
        else if (!Aside().IsMatch(line) && (reply.Success || Failure().IsMatch(line)))
        {
            run[++latest] = tripMs;
        }
        else if (!Aside().IsMatch(line) && !line.EndsWith(':'))
        {
            unknown.Add((latest + 1, text.Line));
        }

        RequireRoom(run.Count + unknown.Count);
    }

    private void Note(long number, double tripMs, bool duplicate)
    {
        var request = latest < 0 || number >= SequenceNumbers ? number
            : number + (SequenceNumbers * Math.Max(0, (long)Math.Round((latest - number) / (double)SequenceNumbers)));
        if (!double.IsNaN(run.GetValueOrDefault(request, double.NaN)))
        {
            if (duplicate || request == latest || double.IsNaN(tripMs) || number > 1)
            {
                remarks.Skip("a second reply to one request", text.Line);
                return;
            }

            EndRun(null);
            request = number;
        }

        (run[request], latest) = (tripMs, Math.Max(latest, request));
    }

    private void EndRun(long? sent)
    {
        var start = run.Count == 0 ? first ?? 0 : Math.Min(first ?? long.MaxValue, run.Keys.Min());
        var count = run.Count == 0 ? 0 : latest - start + 1;
        RequireRoom(Math.Max(count, sent ?? 0));

        // In a language that is not known here, the lines that make up the total are the failures.
        var failures = sent - count == unknown.Count ? unknown.CountBy(line => line.Request).ToDictionary() : [];
        var end = trips.Count + sent;
        for (var request = start; request < start + count; request++)
        {
            trips.AddRange(Enumerable.Repeat(double.NaN, failures.GetValueOrDefault(request)));
            trips.Add(run.GetValueOrDefault(request, double.NaN));
        }

        trips.AddRange(Enumerable.Repeat(double.NaN, (int)Math.Max(0, (end ?? 0) - trips.Count)));
        foreach (var (_, line) in failures.Count > 0 ? [] : unknown)
        {
            remarks.Skip("neither a reply nor a known failure", line);
        }

        run.Clear();
        unknown.Clear();
        (first, latest) = (null, -1);
    }

    private void RequireRoom(long more)
    {
        if (trips.Count + more > ImportLimits.Rows)
        {
            throw text.File.Error(text.Line, $"a log may hold {ImportLimits.Rows} values.");
        }
    }

    [GeneratedRegex(@"(?<=\w)(=|(?<under><))(?<ms>[0-9]{1,9}([.,][0-9]{1,9})?) ?(ms|мс)", Options)]
    private static partial Regex Reply();

    [GeneratedRegex(@"bytes from .*seq=", Options)]
    private static partial Regex Untimed();

    [GeneratedRegex(@"\e\[[0-9;]*m")]
    private static partial Regex Colours();

    [GeneratedRegex(@"(icmp_[rs]eq[= ]| seq=)(?<n>[0-9]{1,9})", Options)]
    private static partial Regex Numbered();

    [GeneratedRegex(@"^(PING6?[ (].*bytes|Pinging .*:$)", RegexOptions.ExplicitCapture)]
    private static partial Regex Heading();

    [GeneratedRegex(@"^PING6\(|\): [0-9]+ data bytes", Options)]
    private static partial Regex CountsFromZero();

    [GeneratedRegex(@"^(?<n>[0-9]{1,9}) packets transmitted|= (?<n>[0-9]{1,9}), [^=]+= [0-9]+, [^=]+= [0-9]+", Options)]
    private static partial Regex Total();

    [GeneratedRegex("timed out|unreachable|failure|failed|expired"
        + "|Zeit.{1,2}berschreitung|nicht erreichbar|lai d.attente|agotado|esgotado|scaduta", Options)]
    private static partial Regex Failure();

    [GeneratedRegex(@"^(ping6?:|#|---|\^C|Control-|rtt |round-trip|[0-9]+ bytes from|Vr HL|"
        + @"[0-9] +[0-9] +[0-9a-f]{2} |\([0-9]+ ?%)|= [0-9]+ ?ms,", Options)]
    private static partial Regex Aside();
}
