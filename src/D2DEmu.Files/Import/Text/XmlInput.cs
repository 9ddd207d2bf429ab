using System.Xml;

namespace D2DEmu.Files;

/// <summary>Streams the elements of an XML file. A DTD is passed over, so no entity is ever resolved.</summary>
internal sealed class XmlInput : IDisposable
{
    private readonly TextInput text;
    private readonly XmlReader reader;
    private readonly long blankLines;

    public XmlInput(TextInput text)
    {
        this.text = text;
        while (text.Peek() is ' ' or '\t' or '\r' or '\n')
        {
            blankLines += text.Read() == '\n' ? 1 : 0;
        }

        reader = XmlReader.Create(text, new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Ignore,
            XmlResolver = null,
            IgnoreComments = true,
            IgnoreWhitespace = true,
            IgnoreProcessingInstructions = true,
        });
    }

    public string Name => reader.LocalName;

    public int Depth => reader.Depth;

    public long Line => blankLines + ((IXmlLineInfo)reader).LineNumber;

    public string? this[string attribute] => reader.GetAttribute(attribute);

    public BadInputException Error(string cause) => text.File.Error(Line, cause);

    /// <summary>Moves to the next start tag, at any depth.</summary>
    public bool NextElement()
    {
        while (Step())
        {
            if (reader.NodeType == XmlNodeType.Element)
            {
                text.EndRecord();
                return Depth <= ImportLimits.XmlDepth
                    ? true
                    : throw Error($"elements nest deeper than the limit of {ImportLimits.XmlDepth}.");
            }
        }

        return false;
    }

    /// <summary>The text with which the current element begins.</summary>
    public string Content() => !reader.IsEmptyElement && Step(withValue: true) ? reader.Value.Trim() : "";

    public double Number(string attribute) => this[attribute] is not { } value ? throw Error($"<{Name}> has no \"{attribute}\".")
        : Numerals.TryParse(value, out var number) ? number
        : throw Error($"{attribute}={Numerals.Quote(value)} is not a number.");

    public void Dispose() => reader.Dispose();

    private bool Step(bool withValue = false)
    {
        try
        {
            // The reader parses long text only when asked for it, and may fail then.
            return reader.Read() && (!withValue || reader.Value is not null);
        }
        catch (XmlException fault)
        {
            var cause = fault.Message.Split(" Line ")[0];
            throw text.File.Error(blankLines + fault.LineNumber, cause.Contains("end of file", StringComparison.Ordinal)
                ? "the file is cut off: its XML ends in the middle."
                : $"the XML is damaged or cut off: {Numerals.Printable(cause, 200)}");
        }
    }
}
