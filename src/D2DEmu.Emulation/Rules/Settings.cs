using D2DEmu.Emulation.Scenarios;
using D2DEmu.Emulation.Schemes;

[assembly: D2DEmu.Emulation.Rules.SettingsFinder]

namespace D2DEmu.Emulation.Rules;

internal sealed class SettingsFinderAttribute : KeyFinderAttribute
{
    public override Setting Find(string key) => Settings.Find(key, default);
}

/// <summary>Every scenario key, in the order in which it is written.</summary>
internal static class Settings
{
    public static IReadOnlyList<Setting> All { get; } =
    [
        .. RunKeys.All, .. CellKeys.All, .. LinkKeys.All, .. FreewayKeys.All,
        .. ChannelKeys.All, PowerSchemes.Key, .. PowerKeys.All, .. SignalingKeys.All,
        PoolKeys.Medium, .. ControlChannelKeys.Sidelink.All, .. PoolKeys.All,
        .. ControlChannelKeys.Downlink.All, .. ControlChannelKeys.Uplink.All,
        .. PacketKeys.All, .. MobilityKeys.All, .. MobilityFileKeys.All,
    ];

    /// <summary>What a setting needs to have an effect: first its section's conditions, then its own.</summary>
    public static IEnumerable<Condition> ConditionsOf(Setting setting)
    {
        Condition[] shared = setting == SignalingKeys.Density ? []
            : setting == SignalingKeys.Mode ? [When.Timed]
            : PoolKeys.All.Contains(setting) ? [When.Timed, When.Protocol, When.Pool]
            : setting.Key.StartsWith("signaling.", StringComparison.Ordinal) ? [When.Timed, When.Protocol]
            : setting.Section == "packets" ? [When.Timed]
            : MobilityFileKeys.All.Contains(setting) ? [When.File]
            : [];
        return shared.Concat(setting.Matters);
    }

    public static Setting Find(string key, Origin origin) =>
        All.FirstOrDefault(setting => setting.Key == key) ?? throw origin.Error(Unknown(key));

    /// <summary>Looks the key up and checks the <see cref="TomlValue"/> value.</summary>
    public static Assignment Assign(string key, object toml, Origin origin)
    {
        var setting = Find(key, origin);
        return new Assignment(setting, setting.Accept(toml, origin), origin);
    }

    private static string Unknown(string key)
    {
        var dot = key.LastIndexOf('.');
        var (section, name) = (key[..Math.Max(dot, 0)], key[(dot + 1)..]);
        var siblings = All.Where(setting => setting.Section == section).Select(setting => setting.Name).ToList();
        var elsewhere = All.FirstOrDefault(setting => setting.Name == name)?.Key;
        var nearest = (elsewhere is null ? Spelling.Nearest(name, siblings) : null)
            ?? (siblings.Count == 0 ? Spelling.Nearest(key, All.Select(setting => setting.Key)) : null)
            ?? elsewhere
            ?? All.FirstOrDefault(setting => setting.Name == Spelling.Nearest(name, All.Select(other => other.Name)))?.Key;
        var what = siblings.Count > 0 ? $"unknown key \"{name}\" in [{section}]." : $"unknown key \"{key}\".";

        // Several sections may have the name, as each control channel has a delay_ms, and then none of them is the likeliest.
        var namesakes = All.Where(setting => setting.Name == name || setting.Name.StartsWith($"{name}_", StringComparison.Ordinal))
            .Where(setting => setting.Key.StartsWith(section, StringComparison.Ordinal))
            .GroupBy(setting => setting.Name).MinBy(group => group.Key.Length)?.ToList() ?? [];
        if (namesakes.Count > 1 && !siblings.Exists(sibling => sibling.StartsWith(name, StringComparison.Ordinal)))
        {
            var keys = namesakes.ConvertAll(setting => $"\"{setting.Key}\"");
            return $"{what} Did you mean {string.Join(", ", keys[..^1])} or {keys[^1]}?";
        }

        return nearest is null ? what : $"{what} Did you mean \"{nearest}\"?";
    }
}
