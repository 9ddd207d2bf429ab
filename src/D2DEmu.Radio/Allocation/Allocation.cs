namespace D2DEmu.Radio;

/// <summary>
/// A value of <c>cell.allocation</c>: the rule by which an eNB gives each link a resource. A run asks it with reported positions, and a
/// drop with true ones. All replications share one instance, so it keeps no state. <see cref="Allocations"/> lists them.
/// </summary>
internal abstract class Allocation(string name)
{
    /// <summary>Whether each link of a cell gets a CUE of its own, so that <c>cell.cues</c> does not apply.</summary>
    public virtual bool MakesCues => false;

    /// <summary>Whether links move on from their first resource by what their receivers measure, and ignore later grants.</summary>
    public virtual bool IsSensed => false;

    /// <summary>Whether the allocation's cost grows with the square of a cell's links or faster, so that links need a limit.</summary>
    public virtual bool IsCostly => false;

    public static int Drawn(double draw, int resources) => (int)(draw * resources);

    /// <summary>One link's resource, whatever the other links have. By default it is a random one.</summary>
    public virtual int Choose(AllocationCell cell, in Applicant link) => Drawn(link.ResourceDraw, cell.Resources);

    /// <summary>A resource for each of a cell's links. If no CUE's position is known, they are random.</summary>
    public int[] Assign(AllocationCell cell, IReadOnlyList<Applicant> links) =>
        cell.Cues.Count == 0 ? [.. links.Select(link => Drawn(link.ResourceDraw, cell.Resources))]
        : this is JointAllocation joint ? joint.Solve(cell, links)
        : [.. links.Select(link => Choose(cell, link))];

    public override string ToString() => name;
}

/// <summary>
/// An allocation in which a link's resource depends on the other links. The eNB solves it for a newcomer, and otherwise once in each
/// location period.
/// </summary>
internal abstract class JointAllocation(string name) : Allocation(name)
{
    /// <summary>A resource for each link, those of the guard ring included. At least one CUE is known.</summary>
    public abstract int[] Solve(AllocationCell cell, IReadOnlyList<Applicant> links);
}
