using D2DEmu.Radio;

namespace D2DEmu.Emulation.Scenarios;

/// <summary>Where the devices of one replication or drop start.</summary>
/// <param name="Cues">Empty where the CUEs are placed as usual.</param>
internal sealed record DeviceLayout(IReadOnlyList<(Point Tx, Point Rx)> Links, IReadOnlyList<Point> Cues)
{
    /// <summary>For a layout from a file, the line of its first row.</summary>
    public Origin Origin { get; init; }
}

/// <summary>The contents of <c>links.layouts</c>.</summary>
/// <param name="Layouts">In the order in which the file first names them; never empty. Either all layouts have CUEs, or none has.</param>
/// <param name="Warnings">What the user should know about how the file was read.</param>
internal sealed record LayoutFile(IReadOnlyList<DeviceLayout> Layouts, IReadOnlyList<string> Warnings)
{
    /// <summary>The layout with the most links.</summary>
    public DeviceLayout Largest { get; } = Layouts.MaxBy(layout => layout.Links.Count)!;

    public int MostCues { get; } = Layouts.Max(layout => layout.Cues.Count);

    /// <summary>Null without <c>links.layouts</c>.</summary>
    public static LayoutFile? Of(Scenario scenario) => scenario.Get(LinkKeys.Layouts) is { } file ? scenario.Inputs().Layouts(file) : null;

    /// <summary>For a default, which must not throw: a file that cannot be read has none, and the checks refuse it.</summary>
    public static int MostCuesIn(Scenario scenario)
    {
        try
        {
            return Of(scenario)?.MostCues ?? 0;
        }
        catch (BadInputException)
        {
            return 0;
        }
    }

    public DeviceLayout For(long replication) => Layouts[(int)(replication % Layouts.Count)];
}
