namespace Multipath.Physics

open System
open System.Collections.Generic
open System.ComponentModel
open System.Numerics

/// What one profile gives at the receiver. Amplitudes are relative to the ray between matched isotropic antennas.
[<Struct>]
[<EditorBrowsable(EditorBrowsableState.Never)>]
type ProfileField =
    {
        /// The direct plus the coherent field, by the wave solver.
        Marched: Complex
        /// The direct ray as the facet model has it, with its knife edge.
        Edge: Complex
        /// The reflections of short delay that facets would give on the profile extended sideways.
        NearStrip: Complex
        /// Those of longer delay.
        FarStrip: Complex
        /// The rate of change of `Marched` over 2πj, in hertz; NaN if it is not known.
        Rate: Complex
        /// The greatest ν of the profile's ground.
        Tightest: float
    }

/// The steady field of the wave method.
[<Struct>]
[<EditorBrowsable(EditorBrowsableState.Never)>]
type BlendedField =
    {
        /// The direct ray.
        Direct: Complex
        /// What the coherent field has beyond the facets' rays.
        Residual: Complex
        /// The rate of change of the coherent field over 2πj, as the march gives it.
        MarchedRate: Complex
        /// The weight of that rate, against the one that the facets' rays give.
        RateShare: float
        /// The weight that the facets' rays of short delay keep.
        NearShare: float
    }

/// Joins the march, which is right in its own plane, to the facets, which know the ground to either side. The method is
/// this project's own; docs/waves.md derives it, and `BlendRamps` has each weight.
///
///     F = F(facets, real terrain) + F(march, profile) − F(facets, the profile extended sideways)
///
/// The two facet terms must cancel to far below the field that is left. Where they cannot, at short delays in a weak
/// field near grazing or under a very low antenna, both are faded out and the march stands alone. With M the march, E the
/// knife edge's ray, C the facets' reflections and S the strip's, each of short or long delay, and t the trust in facets:
///
///     F = E + C + need (M − E − S(long) − t S(short) − (1 − t) C(short))
///
/// So with no need F is the facets' own, and with need 1 and no trust it is M + C(long) − S(long).
[<EditorBrowsable(EditorBrowsableState.Never)>]
module WaveBlend =
    /// Rays have taken over by this clearance, so the march has only the image ray, and nothing to correct.
    [<Literal>]
    let private RaysAloneDeg = 30.0

    /// The march keeps a reflection from past the mesh only within about this angle of the skyline.
    [<Literal>]
    let private DistantMirrorDeg = 2.0<deg>

    /// The share of the mesh's width within which `Refinement.taper` leaves it whole.
    [<Literal>]
    let private Untapered = 0.8

    /// A ν that is as good as infinite, and can still be averaged.
    [<Literal>]
    let private LargestNu = 100.0

    /// Stands in for an amplitude of zero as a divisor.
    [<Literal>]
    let private Tiny = 1e-300

    /// A march that finds nothing is not believed if the antennas give this amplitude, −40 dB, and ν is under −1.
    [<Literal>]
    let private LeastStrength = 0.01

    /// The sums of a strip's echoes of short and of longer delay, for a receiver that takes these parts of h and v.
    [<CompiledName "Split">]
    let split (setting: WaveSetting) (takes: Jones) (echoes: IReadOnlyList<WaveEcho>) : struct (Complex * Complex) =
        let mutable near = Complex.Zero
        let mutable whole = Complex.Zero
        for i in 0 .. echoes.Count - 1 do
            let amplitude = WaveCoupling.between takes echoes[i].Field
            near <- near + amplitude * setting.Nearness echoes[i].Excess
            whole <- whole + amplitude
        struct (near, whole - near)

    /// From 1 to 0 as the receiver climbs past the clearance, in radians, at which roughness leaves no coherent reflection
    /// and so nothing to correct. `steepest` is the sine of the last grazing angle that reflects.
    [<CompiledName "Need">]
    let need (setting: WaveSetting) (clearance: float) (steepest: float) : float =
        // A reflection's two grazing angles sum to at least the clearance.
        let lastReflection = min (RaysAloneDeg * Degree) (2.0 * asin (min 1.0 steepest))
        let needless =
            BlendRamps.pastReflections (clearance / lastReflection) * BlendRamps.pastEdge setting.EdgeParameter
        // Under a low antenna the facets miss the image ray at any elevation, unless roughness has long since killed it.
        let isLow = if 2.0 * steepest > setting.Grazing then 1.0 - setting.FarField else 0.0
        max (1.0 - needless) isLow

    /// Whether level ground would reflect from a point that is past the mesh, and too steep for the march.
    /// `steepest` is as for `need`.
    [<CompiledName "MirrorsPastMesh">]
    let mirrorsPastMesh (height: float) (clearance: float<deg>) (meshWidth: float) (steepest: float) : bool =
        let angle = Units.radians clearance
        clearance > DistantMirrorDeg && height / tan angle > Untapered * meshWidth / 2.0 && sin angle < steepest

    /// The elevation at which to read a neighbouring profile. Near the skyline that is at the same clearance, and well above
    /// it at the same elevation. Angles are in radians.
    [<CompiledName "ElevationOn">]
    let elevationOn (setting: WaveSetting) (elevation: float) (skyline: float) (neighbourSkyline: float) : float =
        let nearSkyline = BlendRamps.nearSkyline setting.EdgeParameter
        let shift = if nearSkyline = 0.0 then 0.0 else nearSkyline * (neighbourSkyline - skyline)
        Math.Clamp(elevation + shift, -Math.PI / 2.0, Math.PI / 2.0)

    /// The field between neighbouring profiles, each with its weight and the ν of its own knife edge. That edge, whose phase
    /// turns fast with azimuth, is divided out of each, and the path's own is put back: F = K(ν) Σ wᵢ Fᵢ / K(νᵢ).
    [<CompiledName "Interpolate">]
    let interpolate (setting: WaveSetting) (neighbours: struct (float * float * ProfileField)[]) : ProfileField =
        let own = KnifeEdge.field setting.EdgeParameter
        let carried =
            neighbours
            |> Array.map (fun (struct (weight, nu, field)) ->
                let theirs = KnifeEdge.field nu
                (if norm theirs > 0.0 then weight * own / theirs else Complex.Zero), field)
        let total (part: ProfileField -> Complex) =
            carried |> Array.fold (fun sum (factor, field) -> sum + factor * part field) Complex.Zero
        // A strip has no edge in it, so dividing by one would give it a ripple.
        let mean (part: ProfileField -> Complex) =
            neighbours |> Array.fold (fun sum (struct (weight, _, field)) -> sum + weight * part field) Complex.Zero
        { Marched = total _.Marched
          Edge = total _.Edge
          NearStrip = mean _.NearStrip
          FarStrip = mean _.FarStrip
          Rate = total _.Rate
          Tightest =
            neighbours
            |> Array.sumBy (fun (struct (weight, _, field)) ->
                weight * Math.Clamp(field.Tightest, -LargestNu, LargestNu)) }

    /// How far the facet terms of short delay are trusted. They err by about 0.02 of the free-space amplitude, which does
    /// no harm once the first Fresnel zone is clear, or while the field is strong.
    let private trustInFacets (setting: WaveSetting) (profile: ProfileField) (strength: float) =
        let strong = BlendRamps.strongField (profile.Marched.Magnitude / strength)
        setting.FarField * max (BlendRamps.zoneClear profile.Tightest) strong

    /// The steady field. `need` is the weight of the whole correction, and `strength` the free-space amplitude that the two
    /// antennas would give if their polarisations matched.
    [<CompiledName "Combine">]
    let combine
        (setting: WaveSetting)
        (need: float)
        (freeSpace: Complex)
        (strength: float)
        (profile: ProfileField)
        : BlendedField =
        let trust = trustInFacets setting profile (max Tiny strength)
        let edge = freeSpace * KnifeEdge.field setting.EdgeParameter
        // With no free-space ray there is nothing for a direct ray to be a share of, so all the field counts as reflected.
        let shadow = if norm freeSpace = 0.0 then 0.0 else setting.Shadow
        let reflected = (1.0 - shadow) * (profile.Marched - profile.Edge)
        { Direct = (1.0 - need * shadow) * edge + need * shadow * profile.Marched
          Residual = need * (reflected - trust * profile.NearStrip - profile.FarStrip)
          MarchedRate = if Complex.IsFinite profile.Rate then (1.0 - shadow) * profile.Rate else Complex.Zero
          RateShare = if Complex.IsFinite profile.Rate then need * (1.0 - trust) else 0.0
          NearShare = 1.0 - need * (1.0 - trust) }

    /// How far apart two profiles would put the steady field, as a share of `strength`. The rest is as for `combine`.
    let internal disagreement
        (setting: WaveSetting)
        (freeSpace: Complex)
        (strength: float)
        (one: ProfileField)
        (other: ProfileField)
        : float =
        let own (profile: ProfileField) =
            let blend = combine setting 1.0 freeSpace strength profile
            // The facets' rays of short delay, which are not at hand, are about the strip's.
            blend.Direct + blend.Residual + blend.NearShare * 0.5 * (one.NearStrip + other.NearStrip)
        (own one - own other).Magnitude / max Tiny strength

    /// Whether a march that found no signal must have failed: the antennas have gain along the path, and the ground is far
    /// enough from it, at ν under −1, to weaken it by no more than a reflection does.
    let internal contradicts (strength: float) (profile: ProfileField) : bool =
        strength > LeastStrength && profile.Tightest < -1.0

    /// The rate of change of an amplitude over 2πj, in hertz, from its value some seconds later.
    [<CompiledName "RateOf">]
    let rateOf (now: Complex) (later: Complex) (seconds: float) : Complex =
        (later - now) / Complex(0.0, Math.Tau * seconds)

    /// The whole coherent field: the facets' rays, with those of short delay at their share, and the residual.
    [<CompiledName "Coherent">]
    let coherent (setting: WaveSetting) (blend: BlendedField) (rays: Rays) : Complex =
        if blend.NearShare = 1.0 then
            rays.TotalAmplitude + blend.Residual
        else
            let mutable sum = blend.Residual
            for row in 0 .. rays.Count - 1 do
                sum <- sum + rays.Amplitude row * (1.0 - (1.0 - blend.NearShare) * setting.Nearness(rays.Excess row))
            sum
