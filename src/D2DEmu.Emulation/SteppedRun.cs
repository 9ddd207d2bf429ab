using System.Runtime.InteropServices;
using D2DEmu.Emulation;
using D2DEmu.Emulation.Controllers;
using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Rules;
using D2DEmu.Emulation.Scenarios;
using D2DEmu.Emulation.Statistics;
using D2DEmu.Emulation.World;

namespace D2DEmu;

/// <summary>
/// A timed run that your own loop drives: <see cref="Advance"/> to the next decision, read <see cref="Links"/>, and
/// <see cref="Commit"/> powers. The scenario's replications follow each other on the calling thread. <c>power.scheme</c> keeps running
/// underneath, with its signaling, and decides wherever you commit nothing: that alone is <see cref="Emulator.Run"/>.
/// </summary>
public sealed class SteppedRun
{
    private readonly IReadOnlyList<Warning> warnings;
    private readonly WorldPlan plan;
    private readonly ReplicationPool pool;
    private readonly int replications;
    private readonly List<double> schemePowersMw = [];
    private readonly List<Decision> decisions = [];
    private Observations observations = new(0);
    private MeasuredRun? measured;
    private bool isOpen, isOver;

    /// <summary>Checks the scenario. Nothing runs before the first <see cref="Advance"/>.</summary>
    /// <exception cref="BadInputException">The scenario contradicts itself, is too large, or names a file that is wrong.</exception>
    public SteppedRun(Scenario scenario)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        warnings = ScenarioRules.Check(scenario, timed: true);
        plan = new WorldPlan(scenario);
        pool = new ReplicationPool(scenario, isControlled: true);
        replications = (int)scenario.Get(RunKeys.Replications);
    }

    /// <summary>The number of the replication under way, from 0. Link ids start anew with each.</summary>
    public int Replication { get; private set; }

    /// <summary>The start of the TTI that awaits its powers.</summary>
    public double TimeMs { get; private set; }

    /// <summary>What each established link knows. The span is valid until the next <see cref="Advance"/>.</summary>
    public ReadOnlySpan<Observation> Links => isOpen ? observations.Links : [];

    /// <summary>What <c>power.scheme</c> would give each of the <see cref="Links"/>. A loop steps from its own powers, not yours.</summary>
    public ReadOnlySpan<double> SchemePowersMw => isOpen ? CollectionsMarshal.AsSpan(schemePowersMw) : [];

    /// <summary>Ends the TTI under way, and runs the next until its messages have arrived.</summary>
    /// <returns>False once the last replication is over.</returns>
    public bool Advance()
    {
        if (isOpen)
        {
            isOpen = false;
            measured!.Step();
        }

        if (measured is { IsOver: true })
        {
            isOver = measured.Result.Failure is not null || Replication + 1 == replications;
            Replication += isOver ? 0 : 1;
            EndReplication();
        }

        if (!isOver)
        {
            Open(measured ??= new MeasuredRun(plan, Replication, []));
        }

        return isOpen;
    }

    /// <summary>Sets the powers of this TTI. A later call replaces an earlier one, and one that throws changes nothing.</summary>
    /// <param name="powersMw">One for each of the <see cref="Links"/>. Zero is silence, and the device's maximum caps it.</param>
    /// <param name="resources">Empty, or the resource of each link in this TTI, in place of the granted one.</param>
    /// <exception cref="ArgumentException">A length is wrong, a power is negative or not finite, or there is no such resource.</exception>
    /// <exception cref="InvalidOperationException">No TTI awaits its powers.</exception>
    public void Commit(ReadOnlySpan<double> powersMw, ReadOnlySpan<int> resources = default)
    {
        var links = isOpen ? Links : throw new InvalidOperationException("No TTI awaits its powers. Commit after Advance has returned true.");
        if (powersMw.Length != links.Length || (!resources.IsEmpty && resources.Length != links.Length))
        {
            throw new ArgumentException($"Give one value for each of the {links.Length} links.",
                powersMw.Length != links.Length ? nameof(powersMw) : nameof(resources));
        }

        decisions.Clear();
        for (var i = 0; i < links.Length; i++)
        {
            var proposal = new Proposal(powersMw[i], resources.IsEmpty ? null : resources[i]);
            decisions.Add(proposal.Mistake(links[i]) is { } deed ? throw new ArgumentException($"Commit {deed}") : proposal.ToDecision(links[i]));
        }

        measured!.CommandPowers(CollectionsMarshal.AsSpan(decisions));
    }

    /// <summary>Ends the run with the TTI under way. The results are partial if that TTI was not the run's last.</summary>
    public Results Finish()
    {
        if (isOpen)
        {
            isOpen = false;
            measured!.Step();
        }

        isOver = true;
        EndReplication();
        return pool.ToResults(partial: pool.Completed < replications, warnings);
    }

    private void Open(MeasuredRun next)
    {
        var run = next.Run;
        next.BeginTti();
        var links = next.LinksAwaitingPowers();
        observations = run.Now == 0 ? new Observations(Replication) : observations;
        observations.Look(run, links);
        schemePowersMw.Clear();
        foreach (var link in links)
        {
            link.Tx.Overrule(null, run.Now);
            schemePowersMw.Add(link.Tx.PowerMw);
        }

        TimeMs = (double)run.Timing.MsAt(run.Now);
        isOpen = true;
    }

    private void EndReplication()
    {
        if (measured is not null)
        {
            pool.Add(measured.Finish());
            measured = null;
        }
    }
}
