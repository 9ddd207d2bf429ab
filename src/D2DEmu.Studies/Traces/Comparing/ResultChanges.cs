using System.Text.Json;

namespace D2DEmu.Studies;

/// <summary>How each metric differs between two runs.</summary>
internal sealed record ResultChanges(Results Before, Results After)
{
    /// <summary>
    /// Whether the k-th replication or batch of both covers the same span. Only then has a change an interval, which is narrow if the
    /// runs share their seed and still valid if they do not.
    /// </summary>
    public bool LineUp => Before.Basis == After.Basis
        && Before.Units.Select(unit => unit[Counter.TimeMs]).SequenceEqual(After.Units.Select(unit => unit[Counter.TimeMs]));

    /// <summary>The metrics of either. One run may have packets where the other has none.</summary>
    public IReadOnlyList<Metric> Reported => Before.HasPackets ? Before.Reported : After.Reported;

    public Estimate Of(Metric metric) => LineUp
        ? new Jackknife(After.Units, After.Total).PairedDifference(new Jackknife(Before.Units, Before.Total), metric)
        : new Estimate(metric.Of(After.Total) - metric.Of(Before.Total), null, null);

    /// <summary>Writes the property <c>change</c>, in the shape of a summary's metrics.</summary>
    public void WriteTo(Utf8JsonWriter json) =>
        Summary.WriteEstimates(json, "change", Reported.Select(metric => KeyValuePair.Create(metric.Name, Of(metric))));
}
