using MathNet.Numerics.Integration;

namespace D2DEmu.Radio;

/// <summary>Gauss–Legendre points and weights over many panels, for integrands that span decades or have kinks.</summary>
internal static class Quadrature
{
    private static readonly GaussLegendreRule Rule = new(0, 1, 4);

    public static IEnumerable<(double X, double Weight)> Even(double from, double to, int panels)
    {
        var width = (to - from) / panels;
        for (var panel = 0; panel < panels && width > 0; panel++)
        {
            for (var node = 0; node < Rule.Order; node++)
            {
                yield return (from + (width * (panel + Rule.GetAbscissa(node))), width * Rule.GetWeight(node));
            }
        }
    }

    /// <summary>Over distances from 0: panels that grow as fast as a path loss allows, and that end at each of the kinks.</summary>
    public static IEnumerable<(double X, double Weight)> Outward(double toM, params double[] kinksM)
    {
        for (var from = 0.0; from < toM;)
        {
            var next = from == 0 ? PathLoss.ShortestM : Math.Min(1.5 * from, from + (toM / 16));
            next = kinksM.Where(kink => kink > from).Append(next).Append(toM).Min();
            foreach (var node in Even(from, next, 1))
            {
                yield return node;
            }

            from = next;
        }
    }

    /// <summary>The distance from the centre of a point that is uniform in a disk. The weights add up to 1.</summary>
    public static IEnumerable<(double X, double Weight)> InDisk(double radiusM) =>
        Outward(radiusM).Select(node => (node.X, node.Weight * 2 * node.X / (radiusM * radiusM)));

    /// <summary>∫ f(x) dx between two positive ends, in steps of ln x.</summary>
    public static double OverDecades(Func<double, double> integrand, double from, double to) =>
        Even(Math.Log(from), Math.Log(to), (int)Math.Ceiling(2 * Math.Log(to / from)))
            .Sum(node => node.Weight * Math.Exp(node.X) * integrand(Math.Exp(node.X)));
}
