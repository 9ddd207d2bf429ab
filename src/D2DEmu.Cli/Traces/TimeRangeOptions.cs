using System.CommandLine;

namespace D2DEmu.Cli;

/// <summary><c>--from-ms</c> and <c>--to-ms</c>.</summary>
internal sealed class TimeRangeOptions
{
    private readonly Option<string> from = new("--from-ms") { Description = "Leaves out the windows before this time.", HelpName = "MS" };
    private readonly Option<string> to = new("--to-ms") { Description = "Leaves out the windows after this time.", HelpName = "MS" };

    public Option[] All => [from, to];

    public bool AreGiven(Invocation call) => (call.Get(from) ?? call.Get(to)) is not null;

    public TimeRange Read(Invocation call, Trace trace) => (Time(call, from) ?? 0, Time(call, to)) switch
    {
        _ when !AreGiven(call) => TimeRange.Whole,
        var (fromMs, toMs) when toMs <= fromMs =>
            throw new Origin($"{to.Name} {call.Get(to)}").Error($"this must be later than {TomlValue.Show(fromMs)} ms."),
        var (fromMs, toMs) => TimeRange.Of(trace, fromMs, toMs),
    };

    public static double? Time(Invocation call, Option<string> option) => call.Get(option) switch
    {
        null => null,
        var text when Numerals.TryParse(text, out var ms) && ms is >= 0 and < double.PositiveInfinity => ms,
        var text => throw new Origin($"{option.Name} {text}").Error("give a time in ms, as a number of at least 0."),
    };
}
