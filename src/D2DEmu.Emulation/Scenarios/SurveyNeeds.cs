namespace D2DEmu.Emulation.Scenarios;

/// <summary>What a Python policy has receivers add to each of their reports.</summary>
/// <param name="Sensing">Whether they add the interference and the own gain on every resource.</param>
/// <param name="Neighbours">Of how many of the strongest interferers they add the received power.</param>
internal sealed record SurveyNeeds(bool Sensing, int Neighbours)
{
    public const int MostNeighbours = 1000;

    private const int BitsPerValue = 8;

    /// <summary>Null if nothing is asked for.</summary>
    public static SurveyNeeds? Of(bool sensing, int neighbours) => sensing || neighbours > 0 ? new(sensing, neighbours) : null;

    public int Bits(int resources) => BitsPerValue * ((Sensing ? 2 * resources : 0) + Neighbours);
}
