using System.Runtime.InteropServices;
using System.Text;

namespace D2DEmu.Cli;

/// <param name="Name">The value of <c>power.scheme</c> that stands for it in a sweep.</param>
/// <param name="Title">For people, as in summary.json.</param>
/// <param name="Options">What its actions mean.</param>
/// <param name="Needs">Null unless it runs at the eNB, where it has no options.</param>
internal sealed record PythonPolicy(string Name, string Title, TaskOptions? Options, EnbNeeds? Needs);

/// <summary>Calls Python's policies during a command, from one thread at a time. Its other end is _policy.py.</summary>
internal sealed class PolicyPipe(FramePipe pipe, IReadOnlyList<PythonPolicy> policies)
{
    private readonly string stamp = Guid.NewGuid().ToString();
    private readonly RequestSpinWait spinWait = new();
    private float[] question = [];

    public OwnAlgorithm AsAlgorithm(bool isTimed)
    {
        string[] taken = [SweepAxis.AllSchemes, .. PowerSchemes.All.Select(scheme => scheme.Name)];
        if (policies.FirstOrDefault(policy => taken.Contains(policy.Name)) is { } twin)
        {
            throw new Origin("policy").Error($"{TomlValue.Show(twin.Name)} is a value of power.scheme already. Choose another name.");
        }

        var choices = new OrderedDictionary<string, OwnAlgorithm>(
            policies.Select(policy => KeyValuePair.Create(policy.Name, Of(policy, isTimed))));
        return choices.GetAt(0).Value with { Choices = choices };
    }

    /// <summary>The answer, which holds until the next frame is read.</summary>
    /// <exception cref="RunStoppedException">Python has closed the pipes, as it does when its policy raises an exception.</exception>
    public ReadOnlySpan<byte> Ask(Frame kind, ReadOnlySpan<byte> body)
    {
        const string Gone = "The policy gave no answer.";
        try
        {
            pipe.Write(kind, body);
            return spinWait.Await(pipe) is null ? throw new RunStoppedException(Gone) : pipe.Body;
        }
        catch (IOException broken)
        {
            throw new RunStoppedException(Gone, broken);
        }
    }

    /// <summary>The controller of a policy at the eNB, for a scenario that has its needs.</summary>
    public IController AtEnb(PythonPolicy policy, Scenario scenario, int index)
    {
        Ask(Frame.Begin, Encoding.UTF8.GetBytes(JsonText.Of(json => json.WriteString("name", policy.Name))));
        return new CellPolicy(this, scenario, index);
    }

    private OwnAlgorithm Of(PythonPolicy policy, bool isTimed)
    {
        AgentRules RulesOf(Scenario scenario) =>
            new(new WorldPlan(scenario), isTimed ? policy.Options! : policy.Options! with { DecisionMs = null });

        IController Begin(Scenario scenario, int index)
        {
            if (policy.Needs is not null)
            {
                return AtEnb(policy, scenario, index);
            }

            var rules = RulesOf(scenario);
            Ask(Frame.Begin, Encoding.UTF8.GetBytes(LearningJson.Describe(policy.Name, rules)));
            return isTimed ? new TimedPolicy(rules, Decide) : new DropPolicy(rules, Decide, index);
        }

        return new OwnAlgorithm(policy.Title, "a Python policy", [], Begin)
        {
            // Points with one stamp and one scenario share their stored work.
            Stamp = stamp + policy.Name,
            Check = policy.Needs is null ? scenario => RulesOf(scenario) : null,
            Needs = policy.Needs,
            Survey = policy.Options?.Survey,
        };
    }

    private void Decide(bool isFirst, ReadOnlySpan<float> observation, Span<float> action)
    {
        Array.Resize(ref question, 1 + observation.Length);
        question[0] = isFirst ? 1 : 0;
        observation.CopyTo(question.AsSpan(1));
        MemoryMarshal.Cast<byte, float>(Ask(Frame.Decide, MemoryMarshal.AsBytes(question.AsSpan()))).CopyTo(action);
    }
}
