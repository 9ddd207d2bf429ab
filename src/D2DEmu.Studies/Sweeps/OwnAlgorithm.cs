namespace D2DEmu.Studies;

/// <summary>The user's power control in a sweep. It comes from the command line alone: what is stored of it is only ever compared.</summary>
/// <param name="Name">For people, as in summary.json.</param>
/// <param name="Identity">The command, or the class with a hash of its assembly. A sweep with another is not resumed.</param>
/// <param name="Files">Other files that it is made of, as far as they are known. If one changes, its points are done again.</param>
/// <param name="Controllers">Given a point's scenario, makes the controller that begins with a replication or a drop.</param>
internal sealed record OwnAlgorithm(string Name, string Identity, IReadOnlyList<string> Files, Func<Scenario, int, IController> Controllers)
{
    /// <summary>The value of <c>power.scheme</c> that stands for it after <c>--vary</c>.</summary>
    public const string Word = "controller";

    /// <summary>For several algorithms, each under the value of <c>power.scheme</c> that stands for it.</summary>
    public IReadOnlyDictionary<string, OwnAlgorithm>? Choices { get; init; }

    /// <summary>Differs in each command, where nobody can tell whether the algorithm has changed. Its points are done again.</summary>
    public string Stamp { get; init; } = "";

    /// <summary>Refuses a scenario in which it cannot run.</summary>
    public Action<Scenario>? Check { get; init; }

    public IReadOnlyList<string> Words => [.. Choices?.Keys ?? [Word]];

    /// <summary>Null unless it runs at the eNB. For a program, that is known only once it has been greeted.</summary>
    public EnbNeeds? Needs { get; init; }

    /// <summary>What it has receivers add to their reports, if anything.</summary>
    public SurveyNeeds? Survey { get; init; }
}
