namespace D2DEmu.Studies;

/// <summary>Gives the action for some rows of <see cref="Features"/>. The first call of a replication or drop says so.</summary>
/// <exception cref="RunStoppedException">There is no answer.</exception>
internal delegate void PolicyFunction(bool isFirst, ReadOnlySpan<float> observation, Span<float> action);

/// <summary>The arrays of a policy's calls, for a number of links that may change from one to the next.</summary>
internal sealed class PolicyCall(AgentRules rules, PolicyFunction policy)
{
    private readonly int width = rules.Features.All.Count;
    private float[] observation = [], action = [];
    private int rows;

    /// <summary>Whether the next call begins a replication or a drop.</summary>
    public bool IsFirst { get; set; } = true;

    /// <summary>Empties the observation, with room for so many links.</summary>
    public void Begin(int links)
    {
        rows = rules.Options.Rows ?? links;
        if (links > rows)
        {
            throw new RunStoppedException($"The policy has rows={rows}, and there are {links} links, those of the guard ring included. "
                + "Raise rows, or leave it out.");
        }

        Array.Resize(ref observation, Lanes.Blocks(rows * width) * Lanes.Count);
        Array.Resize(ref action, rows * rules.ActionWidth);
        Array.Fill(observation, float.NaN);
    }

    public Span<float> Row(int row) => observation.AsSpan(row * width, width);

    public ReadOnlySpan<float> Ask()
    {
        if (rows > 0)
        {
            rules.Features.Scale(observation);
            policy(IsFirst, observation.AsSpan(0, rows * width), action);
            IsFirst = false;
        }

        return action;
    }
}
