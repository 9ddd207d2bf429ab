namespace D2DEmu.Radio;

/// <summary>A CUE for each link of the cell, paired as in <see cref="BalancedAllocation"/>. The guard ring picks at random.</summary>
internal sealed class OneToOneAllocation() : JointAllocation("one-to-one")
{
    public override bool MakesCues => true;

    public override bool IsCostly => true;

    public override int[] Solve(AllocationCell cell, IReadOnlyList<Applicant> links)
    {
        var paired = new Queue<int>(BalancedAllocation.Balance(cell, [.. links.Where(link => link.InCell)]));
        return [.. links.Select(link => link.InCell ? paired.Dequeue() : Drawn(link.ResourceDraw, cell.Resources))];
    }
}
