namespace D2DEmu.Tests;

/// <summary>Short ways to make scenarios and read results.</summary>
internal static class Setup
{
    /// <summary>A CUE far to the west, and one 30 m link to the east, without fading.</summary>
    public const string LoneLink = """
        channel.fading = "none"
        signaling.distance = "exact"

        [[cue]]
        at = [-300, 0]

        [[link]]
        name = "a"
        tx = [100, 0]
        rx = [130, 0]

        """;

    /// <summary>Applies <c>KEY=VALUE</c> options, separated by spaces.</summary>
    public static Scenario Set(this Scenario scenario, string options) => scenario.With(
        options.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(option => Overrides.Parse(option, Repository.Root)).ToList());

    public static Scenario Dense(string options) => Scenario.Default.Set(options);

    public static Scenario Parse(string toml, string options = "") => ScenarioFile.Parse(toml).Set(options);

    public static string Event(double atMs, string key, object value) =>
        FormattableString.Invariant($"\n[[event]]\nat_ms = {atMs}\nset = {{ \"{key}\" = {value} }}\n");

    public static List<string> Texts(this IEnumerable<Warning> warnings) => [.. warnings.Select(warning => warning.Text)];

    public static List<string> Codes(this Results results) => [.. results.WarningDetails.Select(warning => warning.Code)];

    public static double Mean(this Results results, string metric) => results.Metrics[metric].Mean ?? double.NaN;

    /// <summary>The interval's half-width over the normal quantile.</summary>
    public static double StandardError(this Results results, string metric) => results.Metrics[metric].High is null ? 0 :
        Math.Max(results.Metrics[metric].High!.Value - results.Mean(metric),
            results.Mean(metric) - results.Metrics[metric].Low!.Value) / 1.96;

    public static double?[] Series(this Results results, string metric) =>
        [.. results.Series.Select(row => results.Reported.Single(known => known.Name == metric).Of(row.Tally))];
}
