namespace D2DEmu.Emulation.Running;

/// <summary>
/// A part of a run that keeps state about settings or links. <see cref="TtiStages"/> makes the parts that a scenario has, and
/// <see cref="Replication"/> tells each of them what happens between the stages.
/// </summary>
internal abstract class RunPart
{
    /// <summary>Called first, and whenever an event has changed the settings.</summary>
    public virtual void Configure(Scenario scenario)
    {
    }

    public virtual void Formed(Link link)
    {
    }

    public virtual void Released(Link link)
    {
    }

    /// <summary>A link's transmitter has picked its power in another state, at another eNB or on another resource than before.</summary>
    public virtual void Changed(Link link)
    {
    }

    /// <summary>A link has taken a grant from another eNB.</summary>
    public virtual void HandedOver(Link link, int fromSite)
    {
    }
}
