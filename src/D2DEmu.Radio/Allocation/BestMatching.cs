using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace D2DEmu.Radio;

/// <summary>The matching of rows to columns that has the greatest worth: the Hungarian method, by shortest augmenting paths.</summary>
internal static class BestMatching
{
    public const int None = -1;

    /// <summary>Each row's column, or <see cref="None"/>. A pairing that is worth zero is never made.</summary>
    /// <param name="rows">How many rows there are.</param>
    /// <param name="columns">How many columns there are.</param>
    /// <param name="worths">By [row * columns + column]; finite, and at least zero.</param>
    public static int[] Solve(int rows, int columns, double[] worths)
    {
        var columnOf = new int[rows];
        Array.Fill(columnOf, None);
        var isTall = rows > columns;
        var partners = AssignAllRows(Math.Min(rows, columns), Math.Max(rows, columns), Wide(rows, columns, worths));
        for (var i = 0; i < partners.Length; i++)
        {
            var (row, column) = isTall ? (i, partners[i]) : (partners[i], i);
            if (partners[i] != None && worths[(row * columns) + column] > 0)
            {
                columnOf[row] = column;
            }
        }

        return columnOf;
    }

    private static int Width(int columns) => FourDoubles.Blocks(columns) * FourDoubles.Count;

    /// <summary>The worths with no more rows than columns, transposed if need be, and each row a whole number of vectors long.</summary>
    private static double[] Wide(int rows, int columns, double[] worths)
    {
        var width = Width(Math.Max(rows, columns));
        if (width == columns)
        {
            return worths;
        }

        var wide = new double[Math.Min(rows, columns) * width];
        for (var row = 0; row < rows; row++)
        {
            for (var column = 0; column < columns; column++)
            {
                wide[rows > columns ? (column * width) + row : (row * width) + column] = worths[(row * columns) + column];
            }
        }

        return wide;
    }

    /// <summary>Gives every row a column, of which there are at least as many. Returns each column's row.</summary>
    private static int[] AssignAllRows(int rows, int columns, double[] worths)
    {
        var width = Width(columns);
        var (rowOf, order, placeOf, reachedFrom) = (new int[columns], new int[columns], new int[columns], new long[width]);
        var (prices, costs) = (new double[columns], new double[columns]);

        // Both are infinite for a column that is settled, or past the last.
        var (openPrices, openCosts) = (new double[width], new double[width]);
        Array.Fill(openPrices, double.PositiveInfinity);
        Array.Fill(rowOf, None);
        for (var newRow = 0; newRow < rows; newRow++)
        {
            // Dijkstra's search for a free column. The columns before order[open] are not yet settled.
            Array.Fill(openCosts, double.PositiveInfinity);
            for (var column = 0; column < columns; column++)
            {
                (order[column], placeOf[column], openPrices[column]) = (column, column, prices[column]);
            }

            var (row, last, open, costSoFar) = (newRow, None, columns, 0.0);
            while (row != None)
            {
                var least = Relax(worths.AsSpan(row * width, width), openPrices, costSoFar, last, openCosts, reachedFrom);
                last = Nearest(openCosts, least, order.AsSpan(0, open), rowOf);
                (costs[last], openCosts[last], openPrices[last]) = (openCosts[last], double.PositiveInfinity, double.PositiveInfinity);
                var (place, moved) = (placeOf[last], order[--open]);
                (order[place], placeOf[moved], order[open], row) = (moved, place, last, rowOf[last]);
                costSoFar = row == None ? least : least + worths[(row * width) + last] - prices[last];
            }

            foreach (var column in order.AsSpan(open))
            {
                prices[column] += costs[last] - costs[column];
            }

            for (var column = last; column != None; column = (int)reachedFrom[column])
            {
                rowOf[column] = reachedFrom[column] == None ? newRow : rowOf[reachedFrom[column]];
            }
        }

        return rowOf;
    }

    /// <summary>Lowers the cost of each column that is cheaper to reach by way of one row. Returns the least of all costs.</summary>
    private static double Relax(Span<double> worths, Span<double> prices, double costSoFar, int from, Span<double> costs, Span<long> ways)
    {
        var worth = MemoryMarshal.Cast<double, Four>(worths);
        var price = MemoryMarshal.Cast<double, Four>(prices);
        var cost = MemoryMarshal.Cast<double, Four>(costs);
        var way = MemoryMarshal.Cast<long, Vector256<long>>(ways);
        var least = FourDoubles.All(double.PositiveInfinity);
        for (var i = 0; i < cost.Length; i++)
        {
            var offer = FourDoubles.All(costSoFar) + price[i] - worth[i];
            way[i] = Vector256.ConditionalSelect(Vector256.LessThan(offer, cost[i]).AsInt64(), Vector256.Create((long)from), way[i]);
            least = Vector256.MinNative(least, cost[i] = Vector256.MinNative(offer, cost[i]));
        }

        var halves = Vector128.MinNative(least.GetLower(), least.GetUpper());
        return double.MinNative(halves[0], halves[1]);
    }

    /// <summary>The column of the least cost. Among equals it is the last free one in their order, or else the first.</summary>
    private static int Nearest(Span<double> costs, double least, Span<int> open, int[] rowOf)
    {
        var cost = MemoryMarshal.Cast<double, Four>(costs);
        var (equals, nearest) = (0, 0);
        for (var i = 0; i < cost.Length; i++)
        {
            // A sum in place of a branch that no processor could predict. It is the column if just one is equal.
            var found = (int)Vector256.Equals(cost[i], FourDoubles.All(least)).ExtractMostSignificantBits();
            equals += int.PopCount(found);
            nearest += int.PopCount(found) * ((i * FourDoubles.Count) + int.TrailingZeroCount(found));
        }

        if (equals == 1)
        {
            return nearest;
        }

        nearest = None;
        foreach (var column in open)
        {
            nearest = costs[column] == least && (nearest == None || rowOf[column] == None) ? column : nearest;
        }

        return nearest;
    }
}
