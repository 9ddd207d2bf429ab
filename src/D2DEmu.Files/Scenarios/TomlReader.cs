using Tomlyn;
using Tomlyn.Parsing;

namespace D2DEmu.Files;

/// <summary>Builds tables from Tomlyn's parse events, which start faster and take far less memory than its syntax tree.</summary>
internal sealed class TomlReader
{
    public const int MaxDepth = 16;

    /// <summary>In one list. A table takes some thirty times the memory of its text.</summary>
    public const int MaxTables = Limits.Links;

    private const string ValuePrefix = "value = ";

    private readonly HashSet<int> quotedLines = [];
    private readonly string text;
    private readonly TomlParser parser;
    private readonly Origin source;
    private readonly bool countsLines;
    private (int Offset, long Line) passed = (0, 1);

    private TomlReader(string text, Origin source, bool countsLines) =>
        (this.text, parser, this.source, this.countsLines) = (text, TomlParser.Create(text), source, countsLines);

    private Origin Here => countsLines && parser.Current.Line > 0 ? source with { Line = parser.Current.Line } : source;

    public static TomlTable Read(string text, Origin source) => Read(text, source, countsLines: true);

    /// <summary>Reads a value that stands alone, such as an option's. Null if further keys follow it.</summary>
    public static object? ReadValue(string text, Origin source) =>
        Read(ValuePrefix + text, source, countsLines: false) is { Count: 1 } table ? table.GetAt(0).Value : null;

    private static TomlTable Read(string text, Origin source, bool countsLines)
    {
        var reader = new TomlReader(text, source, countsLines);
        try
        {
            var root = new TomlTable(source);
            reader.Next();
            reader.Next();
            reader.Fill(root, depth: 0);
            TomlHeaders.RefuseRepeats(text, reader.quotedLines, source);
            return root;
        }
        catch (TomlException error)
        {
            var line = Math.Max(1, error.Line ?? 1);
            var cause = TomlMistakes.Explain(error, countsLines ? text : text[ValuePrefix.Length..], line);
            throw new BadInputException(countsLines ? source with { Line = line } : source, cause, error);
        }
        catch (ArgumentOutOfRangeException error) when (error.ParamName == "utf32")
        {
            // Tomlyn lets this through when the text ends in the middle of an escape.
            throw new BadInputException(reader.Here, "the text ends inside quotes.", error);
        }
    }

    private TomlParseEventKind Next()
    {
        // The event that closes a table has the place of whatever follows.
        if (parser.Current is { Kind: not (TomlParseEventKind.EndTable or TomlParseEventKind.EndArray), Span: { } span }
            && span.Offset > passed.Offset)
        {
            passed = (span.Offset, parser.Current.Line);
        }

        return parser.MoveNext() ? parser.Current.Kind : throw source.Error("the text ends too early.");
    }

    // The parser gives no place for a [[header]] that follows another of its name. It is the next such line.
    private Origin NextHeader()
    {
        while (text.IndexOf('\n', passed.Offset) is >= 0 and var end)
        {
            passed = (end + 1, passed.Line + 1);
            if (text.AsSpan(passed.Offset).TrimStart(" \t") is ['[', '[', ..] && !quotedLines.Contains(passed.Offset))
            {
                break;
            }
        }

        return source with { Line = passed.Line };
    }

    private void Fill(TomlTable table, int depth)
    {
        while (Next() == TomlParseEventKind.PropertyName)
        {
            var (key, at, isDotted) = (parser.GetPropertyName(), Here, DotFollows());
            var kind = Next();

            // The parser opens a table or a list of tables again for each header or dotted key that comes back to it.
            switch (table.GetValueOrDefault(key), kind)
            {
                case (null, _):
                    table.Add(key, Value(at, depth + 1), at);
                    break;
                case (TomlTable earlier, TomlParseEventKind.StartTable):
                    Fill(earlier, depth + 1);
                    break;
                case (List<object> and [.., TomlTable last], TomlParseEventKind.StartTable) when isDotted:
                    Fill(last, depth + 2);
                    break;
                case (List<object> { Count: > 0 } earlier, TomlParseEventKind.StartArray) when earlier[^1] is TomlTable:
                    Fill(earlier, at, depth + 1);
                    break;
                default:
                    var first = countsLines ? $", here and on line {table.OriginOf(key).Line}" : "";
                    throw at.Error($"{TomlValue.Show(key)} is given twice{first}.");
            }
        }
    }

    private bool DotFollows() => parser.Current.Span is { } key && text.AsSpan(key.Offset + key.Length).TrimStart() is ['.', ..];

    private void NoteQuotedLines()
    {
        var (start, length) = parser.Current.Span is { } span ? (span.Offset, span.Length) : default;
        for (var at = start; at < Math.Min(start + length, text.Length); at++)
        {
            if (text[at] == '\n')
            {
                quotedLines.Add(at + 1);
            }
        }
    }

    private List<object> Fill(List<object> list, Origin at, int depth)
    {
        for (var isFirst = true; Next() != TomlParseEventKind.EndArray; isFirst = false)
        {
            list.Add(Value(Here.Line > 0 ? Here : isFirst || !countsLines ? at : NextHeader(), depth + 1));
            if (list is [.., TomlTable last] && list.Count > MaxTables)
            {
                throw last.Origin.Error(FormattableString.Invariant($"a scenario may list at most {MaxTables:N0} tables of one kind."));
            }
        }

        return list;
    }

    private object Value(Origin at, int depth)
    {
        if (depth > MaxDepth)
        {
            throw at.Error($"tables and lists are nested more than {MaxDepth} deep.");
        }

        switch (parser.Current.Kind)
        {
            case TomlParseEventKind.StartTable:
                var table = new TomlTable(at);
                Fill(table, depth);
                return table;
            case TomlParseEventKind.StartArray:
                return Fill([], at, depth);
            case TomlParseEventKind.String:
                NoteQuotedLines();
                return parser.GetString();
            case TomlParseEventKind.Integer:
                return parser.Current.GetInt64();
            case TomlParseEventKind.Float:
                return parser.Current.GetDouble();
            case TomlParseEventKind.Boolean:
                return parser.Current.GetBoolean();
            default:
                throw at.Error("no key takes a bare date or time. Give a number, or put text in quotes.");
        }
    }
}
