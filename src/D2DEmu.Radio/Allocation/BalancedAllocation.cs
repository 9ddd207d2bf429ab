namespace D2DEmu.Radio;

/// <summary>The largest total distance from receivers to their CUEs, with groups whose sizes differ by at most one.</summary>
internal sealed class BalancedAllocation() : JointAllocation("balanced")
{
    public static int[] Balance(AllocationCell cell, IReadOnlyList<Applicant> links)
    {
        var cues = cell.Cues;
        var distances = new double[links.Count * cues.Count];
        for (var i = 0; i < distances.Length; i++)
        {
            distances[i] = cell.Surface.Distance(links[i / cues.Count].Rx, cues[i % cues.Count].At);
        }

        return links.Count == 0 ? [] : Array.ConvertAll(BalancedFlow.Assign(links.Count, cues.Count, distances), cue => cues[cue].Resource);
    }

    public override int[] Solve(AllocationCell cell, IReadOnlyList<Applicant> links) => Balance(cell, links);
}
