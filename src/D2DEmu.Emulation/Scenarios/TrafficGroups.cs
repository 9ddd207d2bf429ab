using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace D2DEmu.Emulation.Scenarios;

/// <summary>Listed links whose own <c>packets</c> tables have the same keys, and differ at most in amounts such as sizes.</summary>
/// <param name="Sample">The link with the shortest deadline, which is the only amount that can be wrong.</param>
/// <param name="MeanQueue">Null unless the tables have <c>queue</c>.</param>
internal sealed record TrafficGroup(ListedLink Sample, int Links, double? MeanQueue);

/// <summary>Groups a scenario's links once, so that the checks after each event do not go through all of them again.</summary>
internal static class TrafficGroups
{
    // No event can make a value of these keys wrong, and no value of theirs decides whether another key matters.
    private static readonly Setting[] Amounts =
    [
        PacketKeys.SizeBytes, PacketKeys.PeriodMs, PacketKeys.DeadlineMs, PacketKeys.Queue, PacketKeys.BlerTarget, PacketKeys.OffsetDb,
        PacketKeys.OffsetMaxDb,
    ];

    private static readonly JsonSerializerOptions Exactly = new() { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };
    private static readonly ConditionalWeakTable<IReadOnlyList<ListedLink>, TrafficGroup[]> Known = [];

    public static IReadOnlyList<TrafficGroup> Of(Scenario scenario) => Known.GetValue(scenario.Parts.Links, Group);

    private static TrafficGroup[] Group(IReadOnlyList<ListedLink> links) =>
    [
        .. from link in links
           where link.Packets.Count > 0
           group link by string.Join('\n', link.Packets.Select(TextWithoutAmount)) into same
           select new TrafficGroup(same.MinBy(link => (double?)ValueIn(link, PacketKeys.DeadlineMs) ?? 0)!, same.Count(),
               same.Average(link => (long?)ValueIn(link, PacketKeys.Queue))),
    ];

    private static string TextWithoutAmount(Assignment own) =>
        own.Setting.Key + (Amounts.Contains(own.Setting) ? "" : JsonSerializer.Serialize(own.Setting.ToToml(own.Value), Exactly));

    private static object? ValueIn(ListedLink link, Setting setting) => link.Packets.FirstOrDefault(own => own.Setting == setting)?.Value;
}
