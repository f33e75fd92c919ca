/// How alike the diffuse fields of two antennas on one vehicle are.
///
/// Both light the same patches of ground, and each patch scatters with a random amplitude of its own. What differs is each
/// antenna's path to the patch, and the field that it sends there. So, with P a patch's power at the first antenna,
///
///     ρ = Σ P u exp(−j(k₁Δ₁ − k₂Δ₂)) / √(Σ P · Σ P |u|²)
///
/// where Δ is the path less the direct ray's, and u the ratio of the fields that a mirror at the patch would deliver.
module internal Multipath.Physics.BranchCorrelation

open System.Collections.Generic
open System.Numerics

/// The share of a patch's power that is taken to lose its polarisation, as on rocks. It keeps u finite where a mirror would
/// deliver nothing.
[<Literal>]
let private Depolarised = 0.02

/// What a mirror that turns `ki` into `ks` delivers to a link's receiver.
let private mirrored (reflectivity: Reflectivity) (link: Link) (bounce: Bounce) (sent: ComplexVec3) =
    let across = bounce.Ki.Normal bounce.Ks
    let field =
        ComplexVec3.Along(across, reflectivity.Perpendicular * sent.Dot across)
        + ComplexVec3.Along(cross across bounce.Ks, reflectivity.Parallel * sent.Dot(cross across bounce.Ki))
    Antennas.couple (link.Receiving bounce.Ks) field

/// The correlations E[d₁ d₂*] of the diffuse fields of some links, over their rms. `points` and `rays` are the first link's
/// patches, and only those whose path less the direct ray's lies from `shortest` to under `longest` count.
[<CompiledName "Between">]
let between
    (ground: Material)
    (links: Link[])
    (points: IReadOnlyList<Vec3>)
    (rays: Rays)
    (shortest: float, longest: float)
    : Complex[,] =
    let count = links.Length
    let sums = Array2D.zeroCreate<Complex> count count
    let sent = Array.zeroCreate<ComplexVec3> count
    let delivered = Array.zeroCreate<Complex> count
    let turns = Array.zeroCreate<Complex> count
    // The patches that hold the last thousandth of the power are most of them.
    let least = 1e-3 * rays.TotalPower / float (max 1 rays.Count)
    for row in 0 .. rays.Count - 1 do
        if rays.Power row > least && rays.Excess row >= shortest && rays.Excess row < longest then
            let first = links[0].Via points[row]
            let reflectivity = Fresnel.reflect ground (0.5 * (first.Ks - first.Ki).Length)
            for i in 0 .. count - 1 do
                let bounce = links[i].Via points[row]
                sent[i] <- Antennas.transmit links[i].Transmitter.Antenna bounce.Ki
                delivered[i] <- mirrored reflectivity links[i] bounce sent[i]
                turns[i] <- cis (-links[i].Wavenumber * bounce.Excess) / bounce.R1
            let scrambled = Depolarised * norm reflectivity.Perpendicular * (links[0].Receiving first.Ks).Power
            let product (i: int) (j: int) =
                (delivered[i] * conj delivered[j] + Antennas.couple sent[j] sent[i] * scrambled)
                * (turns[i] * conj turns[j])
            let own = (product 0 0).Real
            if own > 0.0 then
                for i in 0 .. count - 1 do
                    for j in 0 .. count - 1 do
                        sums[i, j] <- sums[i, j] + product i j * (rays.Power row / own)
    sums
    |> Array2D.mapi (fun i j sum ->
        let scale = sqrt (sums[i, i].Real * sums[j, j].Real)
        if i = j then Complex.One
        elif scale > 0.0 then sum / scale
        else Complex.Zero)
