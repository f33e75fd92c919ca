namespace Multipath.Simulation.Propagation;

/// <summary>Why an epoch has no non-coherent power.</summary>
public enum DiffuseAbsence
{
    /// <summary>It has some.</summary>
    None,

    /// <summary>The ground has no roughness.</summary>
    SmoothGround,

    /// <summary>No meshed ground is seen by both ends, and diffuse power is not diffracted.</summary>
    NoCommonGround,

    /// <summary>The antennas have no gain toward the ground that both see, or it scatters nothing their way.</summary>
    NoGain,
}

/// <summary>The non-coherent power at one epoch.</summary>
/// <param name="Rays">Its rays, which last until the same thread computes another epoch.</param>
/// <param name="VisibleFacets">How many of the DEM's triangles both ends see.</param>
/// <param name="Absence">Why there is none, if there is none.</param>
internal sealed record DiffusePower(Rays Rays, double VisibleFacets, DiffuseAbsence Absence);

/// <summary>A way to get the diffuse power. Any epoch can be asked for from any thread, and depends on no other.</summary>
internal interface IDiffusePower
{
    /// <summary>The name of its model of scattering, for messages.</summary>
    string Name { get; }

    /// <summary>Whether power from outside that model's rules is still right in total.</summary>
    bool HoldsAtGrazing { get; }

    DiffusePower At(LinkView view);

    /// <summary>What is doubtful about an epoch that it gave.</summary>
    IEnumerable<Doubt> Doubts(LinkView view, Channel channel);
}
