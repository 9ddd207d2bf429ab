using System.Text.Json;

namespace D2DEmu.Emulation.Scenarios;

/// <summary>A real number within closed bounds.</summary>
internal sealed class NumberSetting(string key, double fallback, double min, double max, string help) : Setting<double>(key, fallback, help)
{
    public double Min => min;

    public double Max => max;

    /// <summary>Whether <see cref="Min"/> itself is refused.</summary>
    public bool AboveMin { get; init; }

    /// <summary>One value outside the bounds that is allowed too: <c>inf</c>, <c>-inf</c>, or a word.</summary>
    public object? Or { get; init; }

    /// <summary>If not empty, the only values allowed.</summary>
    public IReadOnlyList<double> Only { get; init; } = [];

    public override string Allowed => Only.Count > 0
        ? $"one of {string.Join(", ", Only.Select(value => TomlValue.Show(value)))}"
        : $"a number {(AboveMin ? "above" : "from")} {TomlValue.Show(min)} {(AboveMin ? "and up to" : "to")} {TomlValue.Show(max)}"
            + (Or is null ? "" : $", or {TomlValue.Show(Or)}");

    /// <summary>The word of <see cref="Or"/> is held as NaN.</summary>
    public override object Accept(object toml, Origin origin)
    {
        if (Or is string word && toml is string text && word.Equals(text, StringComparison.OrdinalIgnoreCase))
        {
            return double.NaN;
        }

        return TomlValue.Number(toml) is { } number && Allows(number) ? number : throw Refuse(toml, origin,
            Key.EndsWith("_mw", StringComparison.Ordinal) && TomlValue.Number(toml) <= 0 ? $" For dBm, write {Name[..^2]}dbm." : "");
    }

    public override object ToToml(object value) => value is double.NaN ? Or! : value;

    private bool Allows(double number) => Only.Count > 0
        ? Only.Contains(number)
        : number.Equals(Or) || ((AboveMin ? number > min : number >= min) && number <= max);
}

/// <summary>A whole number within closed bounds.</summary>
internal sealed class IntegerSetting(string key, long fallback, long min, long max, string help) : Setting<long>(key, fallback, help)
{
    public long Min => min;

    public long Max => max;

    public override string Allowed => $"a whole number from {min} to {max}";

    public override object Accept(object toml, Origin origin)
    {
        var whole = toml as long? ?? (TomlValue.Number(toml) is { } n && double.IsInteger(n) && Math.Abs(n) < 1e15 ? (long)n : null);
        return whole >= min && whole <= max ? whole : throw Refuse(toml, origin);
    }
}

/// <summary>True or false.</summary>
internal sealed class FlagSetting(string key, bool fallback, string help) : Setting<bool>(key, fallback, help)
{
    public override string Allowed => "true or false";

    public override object Accept(object toml, Origin origin) => toml is bool ? toml : throw Refuse(toml, origin);
}

/// <summary>Optional free text.</summary>
internal sealed class TextSetting(string key, string help) : Setting<string?>(key, null, help)
{
    public override string Allowed => "text in quotes";

    public override object Accept(object toml, Origin origin) => toml is string { Length: > 0 } ? toml : throw Refuse(toml, origin);
}

/// <summary>A setting that takes one of a few words.</summary>
internal interface IChoiceSetting
{
    IReadOnlyList<string> Words { get; }
}

/// <summary>One of a few words, in any letter case.</summary>
internal sealed class ChoiceSetting<T>(string key, T fallback, string help, IReadOnlyList<T> choices)
    : Setting<T>(key, fallback, help), IChoiceSetting
    where T : notnull
{
    public IReadOnlyList<string> Words => [.. choices.Select(choice => Choice.Word(choice))];

    public override string Allowed => $"one of {string.Join(", ", Words.Select(word => $"\"{word}\""))}";

    public override object Accept(object toml, Origin origin)
    {
        foreach (var choice in choices)
        {
            if (Choice.Word(choice).Equals(toml as string, StringComparison.OrdinalIgnoreCase))
            {
                return choice;
            }
        }

        throw Refuse(toml, origin, Spelling.Hint(toml as string ?? "", Words));
    }

    public override object ToToml(object value) => Choice.Word(value);
}

/// <summary>Ties enums to the words of scenarios and outputs.</summary>
internal static class Choice
{
    public static ChoiceSetting<T> Of<T>(string key, T fallback, string help,
        bool live = false, Condition[]? matters = null, bool ofSchemes = false)
        where T : struct, Enum =>
        new(key, fallback, help, Enum.GetValues<T>()) { Live = live, Matters = matters ?? [], IsOfSchemes = ofSchemes };

    /// <summary><c>RaiseOnly</c> is written <c>raise-only</c>.</summary>
    public static string Word(object choice) => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString()!);
}
