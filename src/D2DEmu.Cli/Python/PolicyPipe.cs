using System.Runtime.InteropServices;

namespace D2DEmu.Cli;

/// <param name="Name">The value of <c>power.scheme</c> that stands for it in a sweep.</param>
/// <param name="Title">For people, as in summary.json.</param>
/// <param name="Options">What its actions mean.</param>
internal sealed record PythonPolicy(string Name, string Title, TaskOptions Options);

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

    private OwnAlgorithm Of(PythonPolicy policy, bool isTimed)
    {
        AgentRules RulesOf(Scenario scenario) =>
            new(new WorldPlan(scenario), isTimed ? policy.Options : policy.Options with { DecisionMs = null });

        IController Begin(Scenario scenario, int index)
        {
            var rules = RulesOf(scenario);
            Ask(() => pipe.Write(Frame.Begin, LearningJson.Describe(policy.Name, rules)));
            return isTimed ? new TimedPolicy(rules, Decide) : new DropPolicy(rules, Decide, index);
        }

        return new OwnAlgorithm(policy.Title, "a Python policy", [], Begin)
        {
            // Points with one stamp and one scenario share their stored work.
            Stamp = stamp + policy.Name,
            Check = scenario => RulesOf(scenario),
        };
    }

    private void Decide(bool isFirst, ReadOnlySpan<float> observation, Span<float> action)
    {
        Array.Resize(ref question, 1 + observation.Length);
        question[0] = isFirst ? 1 : 0;
        observation.CopyTo(question.AsSpan(1));
        Ask(() => pipe.Write(Frame.Decide, MemoryMarshal.AsBytes(question.AsSpan())));
        MemoryMarshal.Cast<byte, float>(pipe.Body).CopyTo(action);
    }

    // Python closes the pipes when its policy raises an exception.
    private void Ask(Action write)
    {
        const string Gone = "The policy gave no answer.";
        try
        {
            write();
            _ = spinWait.Await(pipe) ?? throw new RunStoppedException(Gone);
        }
        catch (IOException broken)
        {
            throw new RunStoppedException(Gone, broken);
        }
    }
}
