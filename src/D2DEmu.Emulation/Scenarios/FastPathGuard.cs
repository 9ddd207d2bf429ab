namespace D2DEmu.Emulation.Scenarios;

/// <summary>
/// The fast path has copies of the protocol's rules, so it is used only with the source that tests have compared it with.
/// Running/FastPath/FastPathGuard.targets hashes that source at build time, and writes the other half of this class.
/// </summary>
internal static partial class FastPathGuard
{
    /// <summary>What to tell the user of a build whose protocol was edited; otherwise null.</summary>
    public static string? Note => Edited.Length == 0 ? null
        : $"the protocol's source was edited ({Edited}), so the fast path is off: your edit takes effect, and runs take longer. "
            + "See docs/extending.md.";

    public static bool Allows(Scenario scenario) => scenario.Parts.FastPath ?? Edited.Length == 0;
}
