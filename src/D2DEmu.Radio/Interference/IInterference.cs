namespace D2DEmu.Radio;

/// <summary>The interference among the pairs that share one resource.</summary>
internal interface IInterference
{
    /// <summary>Paths that a sum goes over.</summary>
    long Paths { get; }

    /// <summary>Takes the slots that now share the resource.</summary>
    void Regroup(int[] slots);

    /// <summary>Takes new positions.</summary>
    void Move();

    /// <summary>Writes each member's <see cref="RadioPairs.InterferenceMw"/> from the present powers and fading.</summary>
    void Sum();

    /// <summary>The terms of a member's last <see cref="Sum"/>, from the gains that the sum itself used. Some are zero.</summary>
    List<Heard> TermsOf(int receiver);
}

/// <summary>One term of a receiver's interference.</summary>
/// <param name="Slot">The transmitter; null for far transmitters that are summed by area.</param>
/// <param name="Mw">The power that arrives.</param>
internal readonly record struct Heard(int? Slot, double Mw);
