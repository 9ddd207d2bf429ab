namespace D2DEmu.Radio;

/// <summary>One resource as a central scheduler sees it. The CUE and its eNB are link 0, and the D2D links follow from 1.</summary>
/// <param name="Gains">By [receiver * (links + 1) + transmitter]. The gains from an absent CUE are zero.</param>
internal sealed record SharedResource(int Links, double[] Gains)
{
    public required double CuePowerMw { get; init; }

    public required double MaxPowerMw { get; init; }

    /// <summary>At a device.</summary>
    public required double NoiseMw { get; init; }

    public required double EnbNoiseMw { get; init; }

    public int Size => Links + 1;

    /// <summary>g_ij, from transmitter j to receiver i.</summary>
    public double Gain(int receiver, int transmitter) => Gains[(receiver * Size) + transmitter];

    public double FullPowerMw(int transmitter) => transmitter == 0 ? CuePowerMw : MaxPowerMw;

    /// <summary>What a receiver gets from a transmitter at its full power.</summary>
    public double HeardMw(int receiver, int transmitter) => Gain(receiver, transmitter) * FullPowerMw(transmitter);

    /// <summary>Goes through the D2D links by falling own gain, and gives P_max to each that may join those admitted so far.</summary>
    /// <param name="admitted">The links admitted from the start; links that join are added.</param>
    /// <param name="mayJoin">Asked once for each link.</param>
    /// <returns>Each D2D link's power in mW.</returns>
    public double[] AdmitStrongestFirst(List<int> admitted, Predicate<int> mayJoin)
    {
        var powersMw = new double[Links];
        foreach (var link in Enumerable.Range(1, Links).OrderByDescending(link => Gain(link, link)))
        {
            if (mayJoin(link))
            {
                admitted.Add(link);
                powersMw[link - 1] = MaxPowerMw;
            }
        }

        return powersMw;
    }
}
