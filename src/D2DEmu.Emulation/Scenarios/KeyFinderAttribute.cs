using System.Reflection;

namespace D2DEmu.Emulation.Scenarios;

/// <summary>
/// Finds a setting by its key. The full list includes keys that later folders declare, such as <c>power.scheme</c>, so the folder that
/// has the list supplies this, as an attribute of the assembly.
/// </summary>
[AttributeUsage(AttributeTargets.Assembly)]
internal abstract class KeyFinderAttribute : Attribute
{
    public static KeyFinderAttribute Declared { get; } = typeof(Setting).Assembly.GetCustomAttribute<KeyFinderAttribute>()!;

    public abstract Setting Find(string key);
}
