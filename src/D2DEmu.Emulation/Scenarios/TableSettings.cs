namespace D2DEmu.Emulation.Scenarios;

/// <summary>An optional list of column names. At a prompt, <c>time,x,y</c> is easier to type than a list, and means the same.</summary>
internal sealed class NamesSetting(string key, string help) : Setting<IReadOnlyList<string>?>(key, null, help)
{
    public override string Allowed => "a list of names, such as [\"time\", \"x\", \"y\"]";

    public override object Accept(object toml, Origin origin) => toml switch
    {
        string { Length: > 0 } text => text.Split(',', StringSplitOptions.TrimEntries),
        IReadOnlyList<object> { Count: > 0 } list when list.All(name => name is string) => list.Cast<string>().ToArray(),
        _ => throw Refuse(toml, origin),
    };

    public override object ToToml(object value) => ((IReadOnlyList<string>)value).ToArray<object>();
}

/// <summary>An optional row filter: for each of some columns, the values that a row may have there.</summary>
internal sealed class FilterSetting(string key, string help) : Setting<IReadOnlyDictionary<string, string[]>?>(key, null, help)
{
    public override string Allowed => "a table of columns and their values, such as { imsi = \"7\" }";

    public override object Accept(object toml, Origin origin)
    {
        return toml is IReadOnlyDictionary<string, object> { Count: > 0 } table
            ? table.ToDictionary(entry => entry.Key, entry => Values(entry.Value))
            : throw Refuse(toml, origin);

        string[] Values(object value) => value is IReadOnlyList<object> { Count: > 0 } list ? [.. list.Select(Text)] : [Text(value)];

        string Text(object value) =>
            value as string ?? (value is long or double or bool ? TomlValue.Show(value) : throw Refuse(value, origin));
    }

    public override object ToToml(object value) => ((IReadOnlyDictionary<string, string[]>)value)
        .ToDictionary(entry => entry.Key, entry => entry.Value is [var only] ? only : (object)entry.Value.ToArray<object>());
}
