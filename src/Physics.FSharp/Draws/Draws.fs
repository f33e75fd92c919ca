namespace Multipath.Physics

open System.Numerics

/// Factors by which the ground differs from what a scenario says.
[<Struct>]
type GroundFactors =
    {
        /// On the rms height.
        RmsHeight: float
        /// On the correlation length.
        CorrelationLength: float
        /// On the rms height of a second, small scale.
        SmallRmsHeight: float
        /// On that scale's correlation length.
        SmallCorrelationLength: float
        /// On the permittivity's excess over vacuum, so that no draw falls under one.
        Permittivity: float
    }

    /// No difference.
    static member None: GroundFactors =
        { RmsHeight = 1.0
          CorrelationLength = 1.0
          SmallRmsHeight = 1.0
          SmallCorrelationLength = 1.0
          Permittivity = 1.0 }

    /// A surface with its roughness and permittivity changed.
    member factors.Apply(surface: Surface) : Surface =
        let medium = surface.Material
        let permittivity =
            if medium.IsPerfectConductor || factors.Permittivity = 1.0 then
                medium.Permittivity
            else
                Complex.One + (medium.Permittivity - 1.0) * factors.Permittivity
        { surface with
            Ks = surface.Ks * factors.RmsHeight
            Kl = surface.Kl * factors.CorrelationLength
            Material = { medium with Permittivity = permittivity } }

/// The draws of what is not known, from one realisation's seed. Each input has a stream of its own, so it is the same
/// alone as with the others.
module Draws =
    /// The seed of the field of height errors.
    [<CompiledName "Heights">]
    let heights (realisation: Seed) : Seed = realisation.Split 0L

    /// A normal error of position, with the given rms in metres to the east and to the north.
    [<CompiledName "Position">]
    let position (realisation: Seed) (rms: float) : MapPoint =
        let stream = realisation.Split 1L
        { X = rms * stream.Normal 0L; Y = rms * stream.Normal 1L }

    /// Independent log-normal factors, with the given rms of their logarithms. A spread of zero gives exactly one.
    [<CompiledName "Ground">]
    let ground (realisation: Seed) (roughnessSpread: float) (permittivitySpread: float) : GroundFactors =
        let roughness (index: int64) = realisation.Split(2L).LogNormal(index, roughnessSpread)
        { RmsHeight = roughness 0L
          CorrelationLength = roughness 1L
          SmallRmsHeight = roughness 2L
          SmallCorrelationLength = roughness 3L
          Permittivity = realisation.Split(3L).LogNormal(0L, permittivitySpread) }

    /// The seed of the craters.
    [<CompiledName "Craters">]
    let internal craters (realisation: Seed) : Seed = realisation.Split 4L

    /// Normal errors of pitch and of roll, each with the given rms.
    [<CompiledName "Tilt">]
    let internal tilt (realisation: Seed) (rms: float) : struct (float * float) =
        let stream = realisation.Split 5L
        struct (rms * stream.Normal 0L, rms * stream.Normal 1L)
