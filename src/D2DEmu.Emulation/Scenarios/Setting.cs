namespace D2DEmu.Emulation.Scenarios;

/// <summary>A scenario key. Validation, overrides, events, written scenarios, the schema and the reference all come from it.</summary>
/// <param name="key">The dotted name, whose last part ends in the unit.</param>
/// <param name="help">One sentence.</param>
internal abstract class Setting(string key, string help)
{
    public string Key { get; } = key;

    public string Section => Key[..Key.LastIndexOf('.')];

    public string Name => Key[(Key.LastIndexOf('.') + 1)..];

    public string Help { get; } = help;

    /// <summary>Whether an event may change the setting while the network runs.</summary>
    public bool Live { get; init; }

    /// <summary>What the setting needs to have an effect. A user who changes the setting in vain is warned.</summary>
    public IReadOnlyList<Condition> Matters { get; init; } = [];

    /// <summary>Whether the setting has an effect only under the schemes that list it in their <c>Keys</c>.</summary>
    public bool IsOfSchemes { get; init; }

    /// <summary>
    /// For a default that follows other keys: the rule, in words. A written scenario has such a default only as a comment, so that the
    /// key goes on following when an event, <c>--set</c> or an edit changes the others.
    /// </summary>
    public string? DerivedFrom { get; init; }

    /// <summary>
    /// Whether a written scenario shows the default as a value with a mark, which reads back as not given. This is for a default that
    /// follows only which devices there are, and for a key that means something by being given at all.
    /// </summary>
    public bool MarksDefault { get; init; }

    /// <summary>The key that this is another way to give. A file may have one of the two; a change of either drops the other.</summary>
    public Setting? Replaces { get; init; }

    /// <summary>Whether the setting has no value unless given. See <see cref="Scenario.Given"/>.</summary>
    public bool IsOptional { get; init; }

    /// <summary>The values allowed, in words that complete "must be …".</summary>
    public abstract string Allowed { get; }

    /// <summary>Checks a <see cref="TomlValue"/> value, and gives it this setting's type.</summary>
    public abstract object Accept(object toml, Origin origin);

    /// <summary>The reverse of <see cref="Accept"/>.</summary>
    public virtual object ToToml(object value) => value;

    /// <summary>The value where none is given; null for an optional key.</summary>
    public abstract object? DefaultIn(Scenario scenario);

    public bool Excludes(Setting other) => other != this && (Replaces ?? this) == (other.Replaces ?? other);

    protected BadInputException Refuse(object toml, Origin origin, string hint = "") =>
        origin.Error($"{Key} must be {Allowed}, not {TomlValue.Show(toml)}.{hint}");
}

/// <summary>A setting whose value is a <typeparamref name="T"/>.</summary>
internal abstract class Setting<T>(string key, T fallback, string help) : Setting(key, help)
{
    public Func<Scenario, T>? Derive { get; init; }

    public override object? DefaultIn(Scenario scenario) => IsOptional ? null : Derive is null ? fallback : Derive(scenario);
}
