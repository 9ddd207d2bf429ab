namespace D2DEmu;

/// <summary>A metric's value, and its 95% confidence interval.</summary>
/// <param name="Mean">Null where the metric is undefined, such as the coverage of a cell without links.</param>
/// <param name="Low">The interval's lower end; null where there is too little data for one.</param>
/// <param name="High">The interval's upper end; null together with <paramref name="Low"/>.</param>
public readonly record struct Estimate(double? Mean, double? Low, double? High);
