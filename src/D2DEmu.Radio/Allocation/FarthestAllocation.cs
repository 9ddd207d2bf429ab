namespace D2DEmu.Radio;

/// <summary>The paper's rule: a link shares the resource of the CUE that is farthest from its receiver.</summary>
internal sealed class FarthestAllocation() : Allocation("farthest")
{
    public override int Choose(AllocationCell cell, in Applicant link)
    {
        var (resource, farthestM2) = (0, -1.0);
        foreach (var cue in cell.Cues)
        {
            if (cell.Surface.Shortest(cue.At - link.Rx).LengthSquared is var squared && squared > farthestM2)
            {
                (resource, farthestM2) = (cue.Resource, squared);
            }
        }

        return resource;
    }
}
