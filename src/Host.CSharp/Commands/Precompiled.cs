using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace Multipath.Simulation.Commands;

/// <summary>
/// The tool's package runs anywhere, and also holds a copy of the program that is precompiled for the kind of machine that
/// packed it. On that kind the portable program hands over to the copy, which has far less to compile.
/// </summary>
internal sealed class Precompiled(string folder) : AssemblyLoadContext(nameof(Precompiled))
{
    /// <summary>Runs the copy and gives its exit code; null if there is none for this machine, or this is it.</summary>
    public static int? Run(string[] args)
    {
        var own = typeof(Precompiled).Assembly;
        var folder = Path.Combine(AppContext.BaseDirectory, "precompiled", RuntimeInformation.RuntimeIdentifier);
        if (GetLoadContext(own) != Default || !Directory.Exists(folder))
            return null;
        var copy = new Precompiled(folder).LoadFromAssemblyName(own.GetName());
        return copy.EntryPoint!.CreateDelegate<Func<string[], int>>()(args);
    }

    /// <summary>The portable libraries are loaded here too, so that they use the precompiled ones and not their own twins.</summary>
    protected override Assembly? Load(AssemblyName assemblyName)
    {
        foreach (var place in (string[])[folder, AppContext.BaseDirectory])
        {
            var path = Path.Combine(place, assemblyName.Name + ".dll");
            if (File.Exists(path))
                return LoadFromAssemblyPath(path);
        }
        return null;
    }
}
