namespace D2DEmu.Studies;

/// <summary>A table of a trace. Rows are only ever appended, and there is no index.</summary>
/// <param name="Definition">Its columns with their types, separated by commas.</param>
internal sealed record TraceTable(string Name, string Definition)
{
    /// <summary>Whether a trace of version 1.0.0 lacks it, and reads as if it were empty.</summary>
    public bool IsOptional { get; init; }

    public string[] Columns { get; } = Array.ConvertAll(Definition.Split(", "), column => column[..column.IndexOf(' ')]);
}

/// <summary>A view that gives compact rows their names and words.</summary>
internal sealed record TraceView(string Name, string Query);

/// <summary>How much a trace holds.</summary>
internal enum TraceLevel
{
    Default,

    /// <summary>Also power and SINR per link per TTI, and positions at every step.</summary>
    Full,
}
