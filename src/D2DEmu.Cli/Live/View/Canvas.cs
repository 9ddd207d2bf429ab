using System.Text;
using Spectre.Console;

namespace D2DEmu.Cli;

/// <summary>How a character is drawn. Each value is the code that tells a terminal so.</summary>
internal enum Ink
{
    Plain = 0,
    Bold = 1,
    Dim = 2,
    Red = 31,
    Green = 32,
    Yellow = 33,
    Magenta = 35,
    Cyan = 36,
}

/// <summary>A rectangle of character cells.</summary>
internal readonly record struct Area(int Left, int Top, int Width, int Height);

/// <summary>One frame, as a grid of characters. What falls outside it is cut off.</summary>
internal sealed class Canvas(int width, int height)
{
    // Stands in the second cell of a wide character.
    private const char Covered = '\uffff';

    private readonly (char Letter, Ink Ink)[,] cells = new (char, Ink)[height, width];

    public int Width => width;

    public int Height => height;

    public static int WidthOf(string text) => text.Sum(WidthOf);

    /// <returns>The column after the text.</returns>
    public int Write(int x, int y, string text, Ink ink = Ink.Plain)
    {
        foreach (var letter in text)
        {
            var cellsWide = WidthOf(letter);
            if (cellsWide > 0 && x >= 0 && x + cellsWide <= width && y >= 0 && y < height)
            {
                cells[y, x + cellsWide - 1] = (Covered, ink);
                cells[y, x] = (char.IsSurrogate(letter) ? '?' : letter, ink);
            }

            x += cellsWide;
        }

        return x;
    }

    public void ClearRow(int y) => Write(0, y, new string(' ', width));

    public string Row(int y, bool coloured)
    {
        var (row, ink) = (new StringBuilder(2 * width), Ink.Plain);
        for (var x = 0; x < width; x++)
        {
            var cell = cells[y, x];
            if (coloured && cell.Ink != ink)
            {
                row.Append("\e[0;").Append((int)(ink = cell.Ink)).Append('m');
            }

            row.Append(cell.Letter == default ? ' ' : cell.Letter, cell.Letter == Covered ? 0 : 1);
        }

        return row.Append(ink == Ink.Plain ? "" : "\e[0m").ToString();
    }

    private static int WidthOf(char letter) =>
        char.IsControl(letter) ? 0 : char.IsAscii(letter) || char.IsSurrogate(letter) ? 1 : Math.Clamp(letter.GetCellWidth(), 0, 2);
}
