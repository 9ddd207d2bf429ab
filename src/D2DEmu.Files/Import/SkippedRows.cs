namespace D2DEmu.Files;

/// <summary>Rows of a file that were passed over for one reason.</summary>
internal sealed record SkippedRows(string Reason, long Count, long FirstLine)
{
    public override string ToString() => $"{Count} {(Count == 1 ? "row" : "rows")} skipped, from line {FirstLine}: {Reason}";
}
