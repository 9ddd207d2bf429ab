namespace D2DEmu.Files;

/// <summary>What a reader understood of one file, and what it passed over.</summary>
internal sealed class Remarks(TextFile file)
{
    private readonly OrderedDictionary<string, SkippedRows> skipped = [];
    private readonly List<string> doubts = [];

    public string Format { get; set; } = "";

    /// <summary>The header of each column that was used, under what it was used for.</summary>
    public OrderedDictionary<string, string> Columns { get; } = [];

    public IReadOnlyList<SkippedRows> Skipped => skipped.Values;

    /// <summary>Warnings besides the skipped rows.</summary>
    public IEnumerable<string> Doubts => doubts.Select(doubt => $"{file.Name}: {doubt}");

    public IEnumerable<string> Warnings => Skipped.Select(rows => $"{file.Name}: {rows}.").Concat(Doubts);

    public void Skip(string reason, long line) =>
        skipped[reason] = skipped.TryGetValue(reason, out var rows)
            ? rows with { Count = rows.Count + 1 }
            : new SkippedRows(reason, 1, line);

    public void Warn(string doubt)
    {
        if (!doubts.Contains(doubt))
        {
            doubts.Add(doubt);
        }
    }

    /// <summary>The error for a file that gave nothing, with the likeliest cause.</summary>
    public BadInputException Nothing(string what) => Skipped.MaxBy(rows => rows.Count) is { } most
        ? file.Error(most.FirstLine, $"the file holds no {what} ({most}).")
        : file.Error(0, $"the file holds no {what}.");
}
