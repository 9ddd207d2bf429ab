namespace D2DEmu.Radio;

/// <summary>Any resource with equal chance, drawn once for each link.</summary>
internal sealed class RandomAllocation() : Allocation("random");
