using System.Diagnostics;

namespace D2DEmu.Tests;

/// <summary>Programs beyond the .NET SDK that some tests need.</summary>
internal static class Programs
{
    private static readonly Lazy<string> Interpreter = new(() =>
    {
        using var python =
            Process.Start(new ProcessStartInfo("python3", ["-c", "import sys; print(sys.executable)"]) { RedirectStandardOutput = true })!;
        return python.StandardOutput.ReadToEnd().Trim();
    });

    /// <summary>Python itself: what the PATH leads to may be a version manager's script, which is slow to start.</summary>
    public static string PythonOrSkip()
    {
        FindOrSkip("python3");
        return Interpreter.Value;
    }

    /// <summary>The path of the first of these that is on the PATH. The test is skipped if none is.</summary>
    public static string FindOrSkip(params string[] names)
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var found = names.SelectMany(name => folders.Select(folder => Path.Combine(folder, name))).FirstOrDefault(File.Exists);
        if (found is null)
        {
            Missing($"{names[0]} is not installed.");
        }

        return found!;
    }

    /// <summary>Skips the test, or fails it where every program should be there, as in CI.</summary>
    public static void Missing(string reason)
    {
        Assert.That(Environment.GetEnvironmentVariable("D2DEMU_REQUIRE_PROGRAMS"), Is.Not.EqualTo("1"), reason);
        Assert.Ignore(reason);
    }
}
