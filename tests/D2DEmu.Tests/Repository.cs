namespace D2DEmu.Tests;

/// <summary>Finds files of the checkout that the tests were built from.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string PathOf(string relative) => Path.GetFullPath(Path.Combine(Root, relative));

    /// <summary>Other people's data may not be shipped, so a test that reads it is skipped where it is absent.</summary>
    public static string OutsideFileOrSkip(string relative)
    {
        var path = PathOf(Path.Combine("..", "shared", relative));
        if (!File.Exists(path))
        {
            Assert.Ignore($"{relative} is not part of the project and is not on this machine.");
        }

        return path;
    }

    /// <summary>Holds a generated file to its text. With D2DEMU_RENEW=1 it rewrites the file.</summary>
    public static void AssertCurrent(string file, string expected)
    {
        if (Environment.GetEnvironmentVariable("D2DEMU_RENEW") == "1")
        {
            File.WriteAllText(PathOf(file), expected);
        }

        Assert.That(File.ReadAllText(PathOf(file)), Is.EqualTo(expected),
            $"{file} is out of date. If that is meant: D2DEMU_RENEW=1 dotnet test --filter Category=Generated");
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "D2DEmu.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests run from inside a checkout.");
        }

        return folder.FullName;
    }
}
