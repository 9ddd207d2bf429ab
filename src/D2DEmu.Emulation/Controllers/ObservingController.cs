using System.Diagnostics;
using System.Runtime.InteropServices;
using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Running;

namespace D2DEmu.Emulation.Controllers;

/// <summary>Stands between the run and a user's algorithm: shows it only what its nodes know, and checks what it answers.</summary>
internal abstract class ObservingController(int replication) : IController
{
    private readonly Observations observations = new(replication);
    private readonly List<Proposal> proposals = [];

    /// <summary>The number of the drop under way; null in a timed run.</summary>
    public int? Drop { get; set; }

    public void Decide(IRunView run, ReadOnlySpan<Link> links, Span<Decision> decisions)
    {
        observations.Look(run, links);
        Decide(run.Now, observations.Links, observations.Ended, decisions);
    }

    /// <inheritdoc cref="Choose(int, ReadOnlySpan{Observation}, ReadOnlySpan{int}, Span{Proposal})"/>
    public void Decide(int now, ReadOnlySpan<Observation> links, ReadOnlySpan<int> ended, Span<Decision> decisions)
    {
        CollectionsMarshal.SetCount(proposals, links.Length);
        Choose(now, links, ended, CollectionsMarshal.AsSpan(proposals));
        for (var i = 0; i < links.Length; i++)
        {
            decisions[i] = proposals[i].Mistake(links[i], Drop) is { } deed ? throw Fault(deed) : proposals[i].ToDecision(links[i]);
        }
    }

    public CellDecision Decide(CellView cell)
    {
        var decision = Choose(cell);
        return CellMistakes.In(decision, cell) is { } mistake
            ? throw Fault($"failed {CellMistakes.Where(cell, Drop is not null)}: it gave {mistake}")
            : decision;
    }

    public abstract void Dispose();

    /// <summary>
    /// Answers for each of the established links, in their order. Links that were established in the TTI before, and no longer are,
    /// have ended.
    /// </summary>
    protected virtual void Choose(int now, ReadOnlySpan<Observation> links, ReadOnlySpan<int> ended, Span<Proposal> proposals) =>
        throw new UnreachableException("An algorithm at the eNB is not asked about links.");

    /// <summary>Answers for a cell, if the algorithm runs at the eNB.</summary>
    protected virtual CellDecision Choose(CellView cell) =>
        throw new UnreachableException("An algorithm at the transmitters is not asked about cells.");

    /// <summary>The exception for a fault of the algorithm. The deed completes a sentence that begins with the algorithm.</summary>
    protected abstract Exception Fault(string deed, Exception? cause = null);
}
