using System.Reflection;
using System.Runtime.CompilerServices;
using Multipath.Physics.Marching;
using Multipath.Simulation.Propagation.Facets;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Commands;

/// <summary>
/// The vector kernels and the inner loops cannot be precompiled, and a run spends its first moments on one core reading
/// its inputs. So a second core compiles them meanwhile. Any failure is dropped.
/// </summary>
internal static class WarmUp
{
    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Static | BindingFlags.Instance;

    /// <summary>The types that hold them, in the order in which a run needs them.</summary>
    private static Type[] Kernels =>
        [
            typeof(OctreeBuilder),
            typeof(Octree),
            typeof(ViewSweep),
            typeof(Viewshed),
            typeof(Visibility),
            typeof(FacetTree),
            typeof(PlaneWaves),
            typeof(PairedFourier),
            typeof(CoherentWalk),
            typeof(FacetKernels),
            typeof(LaneLink),
            typeof(LaneTriangle),
            typeof(NonCoherentWalk),
        ];

    public static void Start()
    {
        if (Environment.ProcessorCount > 1)
            _ = Task.Factory.StartNew(Run, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    private static void Run()
    {
        foreach (var type in Kernels)
        {
            foreach (var method in type.GetMethods(Declared))
            {
                // What is always inlined is never called.
                if (
                    !method.ContainsGenericParameters
                    && !method.MethodImplementationFlags.HasFlag(MethodImplAttributes.AggressiveInlining)
                )
                    RuntimeHelpers.PrepareMethod(method.MethodHandle);
            }
        }
    }
}
