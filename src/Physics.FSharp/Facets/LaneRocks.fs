/// The vector twin of `RockLaw`.
module internal Multipath.Physics.LaneRocks

open System.Runtime.CompilerServices
open Multipath.Physics.Lanes

/// The twin of `GroundEcho.Power`: the surface's shadowed σ⁰, less what the rocks intercept, plus their own.
/// The cosines must be above zero.
[<MethodImpl(MethodImplOptions.NoInlining)>]
let over
    (cover: float)
    (ofSurface: Lane)
    (cosI: Lane)
    (cosS: Lane)
    (sent: inref<LaneLink.Fields>)
    (received: inref<LaneLink.Fields>)
    : Lane =
    let reachedI = cosI / (cosI + all RockLaw.Skimming)
    let reachedS = cosS / (cosS + all RockLaw.Skimming)
    let passing = fused reachedI (all -cover) (all 1.0) * fused reachedS (all -cover) (all 1.0)
    let sigma = all (2.0 * cover) * reachedI * reachedS * cosI * cosS / (cosI + cosS)

    // The antennas' vectors carry their gains, so the unpolarised share is in proportion to both.
    let inline gain (field: LaneLink.Fields) =
        dot3 field.InPhase field.InPhase + dot3 field.Quadrature field.Quadrature
    let first = LaneLink.part sent received.InPhase
    let second = LaneLink.part sent received.Quadrature
    let matched = power { Real = first.Real + second.Imaginary; Imaginary = first.Imaginary - second.Real }
    let conjugated = power { Real = first.Real - second.Imaginary; Imaginary = first.Imaginary + second.Real }
    let coupling = fused matched (all (1.0 + RockLaw.Round)) (gain sent * gain received + conjugated)
    fused ofSurface passing (sigma * coupling * all (1.0 / (4.0 + RockLaw.Round)))
