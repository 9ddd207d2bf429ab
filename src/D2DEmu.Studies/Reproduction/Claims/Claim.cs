namespace D2DEmu.Studies;

/// <summary>One statement of the paper, and what a run makes of it.</summary>
/// <param name="Number">Its place in claims.csv, which stays the same from release to release.</param>
/// <param name="Paper">What the paper says, in our words.</param>
/// <param name="Rule">What must be found for it to hold.</param>
/// <param name="AsStated">The rule, applied with every scheme on the same geometry.</param>
internal sealed record Claim(int Number, string Paper, string Rule, string Measured, Check AsStated)
{
    public const string Holds = "holds";
    public const string HoldsOnCondition = "holds only under a stated condition";
    public const string DoesNotHold = "does not hold";

    /// <summary>The narrower readings that the rule allows, if the claim does not hold as stated. The first that is met counts.</summary>
    public IReadOnlyList<(string Words, Check Check)> Conditions { get; init; } = [];

    public string Verdict => AsStated.IsMet ? Holds : Condition is null ? DoesNotHold : HoldsOnCondition;

    public string? Condition => AsStated.IsMet ? null : Conditions.FirstOrDefault(condition => condition.Check.IsMet).Words;

    /// <summary>Whether the verdict rests on a figure whose 95% interval includes the rule's bound.</summary>
    public bool IsCloseCall =>
        AsStated.IsClose || (!AsStated.IsMet && Conditions.Count > 0 && Check.Any(Conditions.Select(condition => condition.Check)).IsClose);
}
