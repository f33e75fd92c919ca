namespace Multipath.Physics

open System.ComponentModel

/// How the direct ray stands to the skyline.
type PathStatus =
    /// The ground does nothing to it but ripple.
    | Clear = 0
    /// It is above the skyline, and weakened.
    | Diffracted = 1
    /// It is behind the skyline.
    | Blocked = 2

/// What the terrain does to the direct ray.
[<EditorBrowsable(EditorBrowsableState.Never)>]
module DirectRay =
    /// ν of the knife edge at a skyline, for the other end at a range and a clearance above it.
    [<CompiledName "EdgeParameter">]
    let edgeParameter
        (wavelength: float<m>)
        (range: float<m>)
        (skyline: SkylinePoint)
        (clearance: float<deg>)
        (otherEndOnGround: bool)
        : float =
        // The ground at the foot of the far antenna is no edge, though it often stands highest.
        if otherEndOnGround && skyline.IsEdge && clearance > 0.0<deg> then
            -infinity
        else
            KnifeEdge.parameter wavelength skyline.Distance range (Units.radians clearance)

    /// The status of a ray with a clearance above the skyline, given whether the method of diffraction weakens it.
    [<CompiledName "Status">]
    let status (clearance: float<deg>) (isWeakened: bool) : PathStatus =
        if clearance < 0.0<deg> then PathStatus.Blocked
        elif isWeakened then PathStatus.Diffracted
        else PathStatus.Clear

    /// The delta-Bullington loss over one kind of ground, between antennas of any polarisation. The method knows only h
    /// and v, so a circular or slanted link takes the greater loss.
    [<CompiledName "BullingtonLoss">]
    let bullingtonLoss
        (path: TerrainPath)
        (medium: Material)
        (first: Jones)
        (second: Jones)
        (frequency: float<Hz>)
        : float<dB> =
        // The method needs a finite conductivity, and divides by ε − 1.
        let ground =
            if medium.IsPerfectConductor then
                { Share = 1.0; RealPermittivity = 1.0; Conductivity = 1e8 }
            else
                { Share = 1.0
                  RealPermittivity = max 1.001 medium.Permittivity.Real
                  Conductivity = medium.Conductivity frequency }
        let loss (vertical: bool) = DeltaBullington.loss path [| ground |] vertical frequency
        // A part that couples 20 dB down carries too little of the link to count.
        let carries (coupling: System.Numerics.Complex) = coupling.Magnitude > 0.1
        match carries (first.H * second.H), carries (first.V * second.V) with
        | true, true -> max (loss false) (loss true)
        | false, true -> loss true
        | _ -> loss false
