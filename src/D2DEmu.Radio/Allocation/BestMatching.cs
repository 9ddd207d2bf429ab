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
        var partners = isTall ? AssignAllRows(columns, rows, Transposed(rows, columns, worths)) : AssignAllRows(rows, columns, worths);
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

    private static double[] Transposed(int rows, int columns, double[] worths)
    {
        var transposed = new double[rows * columns];
        for (var i = 0; i < transposed.Length; i++)
        {
            transposed[i] = worths[(i % rows * columns) + (i / rows)];
        }

        return transposed;
    }

    /// <summary>Gives every row a column, of which there are at least as many. Returns each column's row.</summary>
    private static int[] AssignAllRows(int rows, int columns, double[] worths)
    {
        var (rowOf, reachedFrom, order) = (new int[columns], new int[columns], new int[columns]);
        var (prices, costs) = (new double[columns], new double[columns]);
        Array.Fill(rowOf, None);
        for (var newRow = 0; newRow < rows; newRow++)
        {
            // Dijkstra's search for a free column. The columns before order[open] are not yet settled.
            for (var column = 0; column < columns; column++)
            {
                (order[column], costs[column]) = (column, double.PositiveInfinity);
            }

            var (row, last, open, costSoFar) = (newRow, None, columns, 0.0);
            while (row != None)
            {
                var (nearest, least) = (0, double.PositiveInfinity);
                var worth = worths.AsSpan(row * columns, columns);
                for (var i = 0; i < open; i++)
                {
                    var column = order[i];
                    if (costSoFar + prices[column] - worth[column] is var cost && cost < costs[column])
                    {
                        (costs[column], reachedFrom[column]) = (cost, last);
                    }

                    if (costs[column] < least || (costs[column] == least && rowOf[column] == None))
                    {
                        (nearest, least) = (i, costs[column]);
                    }
                }

                last = order[nearest];
                (order[nearest], order[open - 1]) = (order[open - 1], last);
                (open, row) = (open - 1, rowOf[last]);
                costSoFar = row == None ? least : least + worths[(row * columns) + last] - prices[last];
            }

            foreach (var column in order.AsSpan(open))
            {
                prices[column] += costs[last] - costs[column];
            }

            for (var column = last; column != None; column = reachedFrom[column])
            {
                rowOf[column] = reachedFrom[column] == None ? newRow : rowOf[reachedFrom[column]];
            }
        }

        return rowOf;
    }
}
