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
}
