using System.Text.Json;

namespace D2DEmu.Studies;

/// <summary>The contents of summary.json.</summary>
/// <param name="Metrics">In the order in which they are written.</param>
internal sealed record Summary(IEnumerable<KeyValuePair<string, Estimate>> Metrics)
{
    public const int Format = 1;

    public const string OneLayoutCaveat =
        "The intervals come from batch means and hold for this one layout only. Raise run.replications to cover other layouts.";

    /// <summary>Null where nothing was emulated.</summary>
    public string? Digest { get; init; }

    public bool IsPartial { get; init; }

    /// <summary>Null where the figures have no intervals.</summary>
    public IntervalBasis? Basis { get; init; }

    /// <summary>Replications or drops.</summary>
    public long Samples { get; init; }

    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    public string? Failure { get; init; }

    /// <summary>The user's own power control, if one took the place of the scheme's.</summary>
    public string? Controller { get; init; }

    public double? PairsPerTti { get; init; }

    public TimeSpan WallTime { get; init; }

    /// <summary>Writes further top-level properties that one command has.</summary>
    public Action<Utf8JsonWriter>? Extra { get; init; }

    public static Summary Of(Results results, TimeSpan wallTime) => new(results.Metrics)
    {
        Digest = results.Digest,
        IsPartial = results.IsPartial,
        Basis = results.Basis,
        Samples = results.Samples,
        Warnings = results.WarningDetails,
        Failure = results.Failure,
        PairsPerTti = results.PairsPerTti > 0 ? results.PairsPerTti : null,
        WallTime = wallTime,
    };

    public string ToJson() => JsonText.Of(json =>
    {
        json.WriteNumber("format", Format);
        json.WriteString("version", Product.Version);
        json.WriteString("digest", Digest);
        json.WriteBoolean("partial", IsPartial);
        if (Failure is not null)
        {
            json.WriteString("failure", Failure);
        }

        if (Controller is not null)
        {
            json.WriteString("controller", Controller);
        }

        json.WriteNumber("wall_time_s", Math.Round(WallTime.TotalSeconds, 3));
        WriteNumber(json, "pairs_per_tti", PairsPerTti);
        WriteIntervals(json);
        json.WriteWarnings(Warnings);
        Extra?.Invoke(json);
        WriteEstimates(json, "metrics", Metrics);
    });

    public static void WriteNumber(Utf8JsonWriter json, string name, double? number)
    {
        if (number is { } value && double.IsFinite(value))
        {
            json.WriteNumber(name, value);
        }
        else
        {
            json.WriteNull(name);
        }
    }

    private void WriteIntervals(Utf8JsonWriter json)
    {
        if (Basis is not { } basis)
        {
            json.WriteNull("intervals");
            return;
        }

        json.WriteStartObject("intervals");
        json.WriteString("from", Choice.Word(basis));
        json.WriteNumber(basis == IntervalBasis.Drops ? "drops" : "replications", Samples);
        if (basis == IntervalBasis.BatchMeans)
        {
            json.WriteString("note", OneLayoutCaveat);
        }

        json.WriteEndObject();
    }

    public static void WriteEstimates(Utf8JsonWriter json, string property, IEnumerable<KeyValuePair<string, Estimate>> estimates)
    {
        json.WriteStartObject(property);
        foreach (var (name, estimate) in estimates)
        {
            json.WriteStartObject(name);
            WriteNumber(json, "mean", estimate.Mean);
            if (estimate is { Low: { } low, High: { } high } && double.IsFinite(low) && double.IsFinite(high))
            {
                json.WriteArray("ci95", [low, high], json.WriteNumberValue);
            }
            else
            {
                json.WriteNull("ci95");
            }

            json.WriteEndObject();
        }

        json.WriteEndObject();
    }
}
