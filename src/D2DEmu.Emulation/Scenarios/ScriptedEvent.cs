using D2DEmu.Radio;

namespace D2DEmu.Emulation.Scenarios;

/// <summary>A checked value for a setting, and where it was written.</summary>
internal sealed record Assignment(Setting Setting, object Value, Origin Origin)
{
    public override string ToString() => $"{Setting.Key} = {TomlValue.Show(Setting.ToToml(Value))}";
}

/// <summary>An <c>[[event]]</c>, or a console command. An event fires at the start of the first TTI at or after its time.</summary>
internal abstract record ScriptedEvent(double AtMs, Origin Origin)
{
    /// <summary>What happens, in one line without the time.</summary>
    public abstract string Describe();

    /// <summary><c>set = { "key" = value, … }</c>.</summary>
    public sealed record Set(double AtMs, IReadOnlyList<Assignment> Changes, Origin Origin = default) : ScriptedEvent(AtMs, Origin)
    {
        public override string Describe() => string.Join(", ", Changes);
    }

    /// <summary>
    /// <c>move = { device = "…", to = [x, y] }</c>. The device is a CUE, <c>LINK.tx</c>, <c>LINK.rx</c>, or a whole link, whose
    /// receiver keeps its offset. What was moved stands still from then on.
    /// </summary>
    public sealed record Move(double AtMs, string Device, Point To, Origin Origin = default) : ScriptedEvent(AtMs, Origin)
    {
        public override string Describe() => $"move {Device} to {TomlValue.Show(TomlValue.FromPoint(To))}";
    }

    /// <summary><c>add = { name = "…", tx = [x, y], rx = [x, y] }</c>.</summary>
    public sealed record Add(double AtMs, string Name, Point Tx, Point Rx, Origin Origin = default) : ScriptedEvent(AtMs, Origin)
    {
        public override string Describe() => $"add {Name}";
    }

    /// <summary><c>remove = "LINK"</c>.</summary>
    public sealed record Remove(double AtMs, string Name, Origin Origin = default) : ScriptedEvent(AtMs, Origin)
    {
        public override string Describe() => $"remove {Name}";
    }
}
