using System.Reflection;
using System.Runtime.Loader;

namespace D2DEmu.Cli;

/// <summary>
/// A class that implements <see cref="IPowerControl"/> or <see cref="IEnbControl"/>, in an assembly that the command line named.
/// </summary>
internal sealed class Plugin(ConstructorInfo constructor)
{
    public string TypeName => constructor.DeclaringType!.FullName!;

    public string Hash => SweepPlan.HashOfFile(Assembly.Location);

    /// <summary>The libraries beside it that it uses, other than ours.</summary>
    public string[] Libraries => [.. Assembly.GetReferencedAssemblies().Where(name => !IsOurs(name))
        .Select(name => Path.Combine(Path.GetDirectoryName(Assembly.Location)!, $"{name.Name}.dll")).Where(File.Exists)];

    public bool RunsAtEnb => typeof(IEnbControl).IsAssignableFrom(constructor.DeclaringType);

    private Assembly Assembly => constructor.Module.Assembly;

    /// <param name="file">The assembly, as typed.</param>
    /// <param name="typeName">The class, with or without its namespace; null if there is only one.</param>
    /// <param name="workingFolder">Where a relative name starts.</param>
    public static Plugin Load(string file, string? typeName, string workingFolder)
    {
        var origin = new Origin($"--plugin {file}");
        var path = file.Length > 0 ? Path.GetFullPath(file, workingFolder) : "";
        if (!File.Exists(path))
        {
            throw origin.Error(Directory.Exists(path)
                ? "this is a folder. Name the .dll that `dotnet build` made."
                : "there is no such file.");
        }

        var types = TypesIn(path, origin).Where(type => type is { IsAbstract: false, ContainsGenericParameters: false })
            .Where(type => typeof(IPowerControl).IsAssignableFrom(type) || typeof(IEnbControl).IsAssignableFrom(type))
            .OrderBy(type => type.FullName, StringComparer.Ordinal).ToList();
        var names = string.Join(", ", types.Select(type => type.FullName));
        var chosen = types.FindAll(type => typeName is null || type.FullName == typeName || type.Name == typeName) switch
        {
            [var only] => only,
            [] when types.Count == 0 =>
                throw origin.Error($"it has no class that implements {typeof(IPowerControl).FullName} or {typeof(IEnbControl).FullName}."),
            [] => throw origin.Error($"it has no power control named {TomlValue.Show(typeName!)}. It has: {names}."),
            _ => throw origin.Error($"it has several power controls. Choose one with --plugin-type: {names}."),
        };
        if (typeof(IPowerControl).IsAssignableFrom(chosen) && typeof(IEnbControl).IsAssignableFrom(chosen))
        {
            throw origin.Error($"{chosen.FullName} must run either at the transmitters or at the eNB, and it implements both interfaces.");
        }

        return new Plugin(chosen.GetConstructor(Type.EmptyTypes)
            ?? throw origin.Error($"{chosen.FullName} needs a public constructor without parameters."));
    }

    public T Create<T>() => (T)constructor.Invoke(BindingFlags.DoNotWrapExceptions, null, null, null);

    private static bool IsOurs(AssemblyName name) => name.Name is "D2DEmu.Emulation" or "D2DEmu.Radio" or "D2DEmu.Files";

    private static Type[] TypesIn(string path, Origin origin)
    {
        try
        {
            return new Context(path).LoadFromAssemblyPath(path).GetTypes();
        }
        catch (BadImageFormatException)
        {
            throw origin.Error("this is not a .NET assembly that can run. Name the .dll that `dotnet build` made, under bin.");
        }
        catch (ReflectionTypeLoadException error)
        {
            throw origin.Error($"it needs something that cannot be loaded: {error.LoaderExceptions[0]?.Message.Trim()}");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidOperationException)
        {
            throw origin.Error($"it cannot be loaded: {error.Message.Trim()}");
        }
    }

    /// <summary>Gives a plugin its own libraries, but our copy of ours: with a second one, its interface would be another type.</summary>
    private sealed class Context(string path) : AssemblyLoadContext
    {
        private readonly AssemblyDependencyResolver resolver = new(path);

        protected override Assembly? Load(AssemblyName name) =>
            IsOurs(name) || resolver.ResolveAssemblyToPath(name) is not { } found ? null : LoadFromAssemblyPath(found);

        protected override nint LoadUnmanagedDll(string unmanagedDllName) =>
            resolver.ResolveUnmanagedDllToPath(unmanagedDllName) is { } found ? LoadUnmanagedDllFromPath(found) : 0;
    }
}
