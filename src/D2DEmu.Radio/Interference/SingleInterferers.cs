namespace D2DEmu.Radio;

/// <summary>
/// The very sums of <see cref="ExactInterference"/> where no resource has more than two pairs and fading stands still, as after a
/// matching in a drop. All resources are taken together, since each alone would fill two lanes of sixteen.
/// </summary>
internal sealed class SingleInterferers(RadioPairs pairs, Propagation d2d, Propagation enb, Fading fading)
{
    private const int Nobody = -1;

    // By slot: the other pair on its resource, the gain from that pair's transmitter, and its power in the last sum.
    private int[] others = [];
    private float[] gains = [], powersMw = [];
    private bool isPlaced;

    /// <inheritdoc cref="IInterference.Paths"/>
    public long Paths { get; private set; }

    /// <summary>Takes the pairs' present resources. False if one of them has more than two.</summary>
    public bool TryRegroup(int resources)
    {
        var firstOn = new int[resources];
        Array.Resize(ref others, pairs.Count);
        Array.Fill(firstOn, Nobody);
        (Paths, isPlaced) = (0, false);
        for (var slot = 0; slot < others.Length; slot++)
        {
            others[slot] = Nobody;
            if (pairs.Resource[slot] is var resource && resource == RadioPairs.NoResource)
            {
                continue;
            }

            var first = firstOn[resource];
            if (first == Nobody)
            {
                (firstOn[resource], Paths) = (slot, Paths + 1);
            }
            else if (others[first] == Nobody)
            {
                (others[first], others[slot], Paths) = (slot, first, Paths + 3);
            }
            else
            {
                return false;
            }
        }

        return true;
    }

    /// <inheritdoc cref="IInterference.Move"/>
    public void Move() => isPlaced = false;

    /// <inheritdoc cref="IInterference.Sum"/>
    public void Sum()
    {
        if (!isPlaced)
        {
            Array.Resize(ref gains, others.Length);
            Array.Resize(ref powersMw, others.Length);
            Place(d2d, intoEnbs: false);
            Place(enb, intoEnbs: true);
            isPlaced = true;
        }

        for (var slot = 0; slot < others.Length; slot++)
        {
            if (pairs.Resource[slot] != RadioPairs.NoResource)
            {
                powersMw[slot] = others[slot] == Nobody ? 0 : pairs.PowerMw[others[slot]];
                pairs.InterferenceMw[slot] = gains[slot] * powersMw[slot];
            }
        }
    }

    /// <inheritdoc cref="IInterference.TermsOf"/>
    public List<Heard> TermsOf(int receiver) => receiver < others.Length && others[receiver] is var other and not Nobody
        ? [new Heard(other, (double)gains[receiver] * powersMw[receiver])]
        : [];

    private void Place(Propagation paths, bool intoEnbs)
    {
        Span<int> receivers = stackalloc int[Lanes.Count], senders = stackalloc int[Lanes.Count];
        for (int slot = 0, count = 0; slot < others.Length; slot++)
        {
            if (others[slot] != Nobody && pairs.IsCue[slot] == intoEnbs)
            {
                (receivers[count], senders[count]) = (slot, others[slot]);
                count++;
            }

            if (count == Lanes.Count || (count > 0 && slot == others.Length - 1))
            {
                Place(paths, senders[..count], receivers[..count]);
                count = 0;
            }
        }
    }

    private void Place(Propagation paths, ReadOnlySpan<int> senders, ReadOnlySpan<int> receivers)
    {
        var gain = paths.Gain(pairs.TxX.At(senders), pairs.TxY.At(senders), pairs.RxX.At(receivers), pairs.RxY.At(receivers))
            * fading.Power(new Ends(pairs.TxKey.At(senders), default), new Ends(pairs.RxKey.At(receivers), default), ClarkeWaves.Coarse);
        for (var lane = 0; lane < receivers.Length; lane++)
        {
            gains[receivers[lane]] = gain.Lane(lane);
        }
    }
}
