namespace D2DEmu.Emulation.Scenarios;

/// <summary>What the reader of a result should know. Programs go by the code and the keys, and only people read the text.</summary>
/// <param name="Code">The kind of warning, in kebab-case. A released code never changes.</param>
/// <param name="Text">The cause, and what to change.</param>
/// <param name="KeyList">The <see cref="Keys"/> with spaces between them, so that equal warnings compare as equal.</param>
internal sealed record Warning(string Code, string Text, string KeyList)
{
    /// <summary>The code of a doubt about an input file, and the code of a warning that was stored before warnings had codes.</summary>
    public const string InputFile = "input-file", Uncoded = "uncoded";

    public Warning(string code, string text, params Setting[] keys)
        : this(code, text, string.Join(' ', keys.Select(key => key.Key).Distinct())) { }

    /// <summary>The scenario keys that the text names, or the key of the file that it is about.</summary>
    public string[] Keys => KeyList.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    public static IEnumerable<Warning> OfFile(IEnumerable<string> doubts, params Setting[] keys) =>
        doubts.Select(doubt => new Warning(InputFile, doubt, keys));

    public override string ToString() => Text;
}
