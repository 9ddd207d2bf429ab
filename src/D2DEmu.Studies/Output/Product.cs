using System.Reflection;

namespace D2DEmu.Studies;

/// <summary>What outputs say about the program that wrote them.</summary>
internal static class Product
{
    /// <summary>With a suffix such as <c>-dev</c>, but without the commit.</summary>
    public static string Version { get; } =
        typeof(Product).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion.Split('+')[0];

    /// <summary>Whether a version comes after this one, whatever their suffixes.</summary>
    public static bool IsOlderThan(string version) =>
        System.Version.TryParse(version.Split('-')[0], out var other) && other > System.Version.Parse(Version.Split('-')[0]);
}
