namespace D2DEmu.Emulation.Scenarios;

/// <summary>Where a value was written, for messages.</summary>
/// <param name="Source">A file as the user named it, or an option such as <c>--set power.mu=2</c>; null for a value from code.</param>
/// <param name="Line">Counted from 1; 0 where there is none.</param>
/// <param name="Folder">The absolute folder from which relative paths in the value start; null for the current one.</param>
internal readonly record struct Origin(string? Source, long Line = 0, string? Folder = null)
{
    public BadInputException Error(string cause) => new(this, cause);

    public Warning Warning(string code, string cause, params Setting[] keys) => new(code, Error(cause).Message, keys);

    public override string ToString() => Line > 0 ? $"{Source}:{Line}" : Source ?? "";
}
