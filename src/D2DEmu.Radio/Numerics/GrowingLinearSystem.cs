namespace D2DEmu.Radio;

/// <summary>
/// A·x = b, growing by one unknown at a time, kept as LU factors without pivoting. That is stable for the M-matrices of power control.
/// A library's solver would start anew at each size, and its rounding may differ between machines.
/// </summary>
internal sealed class GrowingLinearSystem(int capacity)
{
    private readonly List<double[]> lowerRows = new(capacity);
    private readonly List<double[]> upperColumns = new(capacity);
    private readonly double[] pivots = new double[capacity];

    /// <summary>L⁻¹·b.</summary>
    private readonly double[] reduced = new double[capacity];

    /// <summary>Adds a last row and column, each given up to the diagonal, and returns the new pivot.</summary>
    public double Grow(double[] row, double[] column, double diagonal, double rightSide)
    {
        var count = lowerRows.Count;
        var (lower, upper) = (new double[count], new double[count]);
        for (var i = 0; i < count; i++)
        {
            upper[i] = column[i] - Dot(lowerRows[i], upper);
            lower[i] = (row[i] - Dot(upperColumns[i], lower)) / pivots[i];
        }

        lowerRows.Add(lower);
        upperColumns.Add(upper);
        reduced[count] = rightSide - Dot(lower, reduced);
        return pivots[count] = diagonal - Dot(lower, upper);
    }

    public void Solve(double[] solution)
    {
        Array.Copy(reduced, solution, lowerRows.Count);
        for (var k = lowerRows.Count - 1; k >= 0; k--)
        {
            var x = solution[k] /= pivots[k];
            var upper = upperColumns[k];
            for (var i = 0; i < upper.Length; i++)
            {
                solution[i] -= upper[i] * x;
            }
        }
    }

    /// <summary>Over the length of the first. Two sums hide the latency of addition.</summary>
    private static double Dot(double[] a, double[] b)
    {
        double even = 0, odd = 0;
        var i = 0;
        for (; i + 1 < a.Length; i += 2)
        {
            even += a[i] * b[i];
            odd += a[i + 1] * b[i + 1];
        }

        return even + odd + (i < a.Length ? a[i] * b[i] : 0);
    }
}
