namespace D2DEmu.Files;

/// <summary>A table of <see cref="TomlValue"/> values that remembers where it and each of its keys were written.</summary>
internal sealed class TomlTable(Origin origin) : OrderedDictionary<string, object>
{
    private readonly Dictionary<string, long> lines = [];

    public Origin Origin => origin;

    public Origin OriginOf(string key) => lines.TryGetValue(key, out var line) ? origin with { Line = line } : origin;

    public void Add(string key, object value, Origin at)
    {
        Add(key, value);
        lines[key] = at.Line;
    }

    public object Require(string key, string tableName) =>
        TryGetValue(key, out var value) ? value : throw origin.Error($"{tableName} needs \"{key}\".");

    public void AllowOnly(string tableName, params string[] known)
    {
        Mistakes.Gather(Keys.Except(known).Select(Action (key) => () => Refuse(key)));

        void Refuse(string key)
        {
            var hint = Spelling.Hint(key, known) is { Length: > 0 } nearest ? nearest : $" It takes {string.Join(", ", known)}.";
            throw OriginOf(key).Error($"unknown key {TomlValue.Show(key)} in {tableName}.{hint}");
        }
    }
}
