namespace Multipath.Physics

open System

/// The patches over which the scattered power of a link aloft is summed: rings and spokes about the foot of the lower
/// end, out to all the ground that it can see, and crowded round the mirror point.
///
/// The number of patches is fixed, and each moves smoothly with the link, so the sum has no step at any height.
module internal GlintMesh =
    /// A mountain this many metres high may be seen past the limb, and ground this much lower moves the limb out.
    [<Literal>]
    let private Relief = 4000.0

    /// The glint's size is taken at no lower a sine of the grazing angle, where it already fills all the common ground.
    [<Literal>]
    let private LeastSine = 1e-3

    /// Over terrain, neighbouring spokes take turns at this many sets of rings. The spokes through a narrow glint lie on
    /// nearly one profile, and would otherwise all meet the same few of its slopes and shadows.
    [<Literal>]
    let private Staggers = 9

    /// Patches that crowd about a place: even within `Width` of it, and past that wider in proportion to their distance.
    [<Struct>]
    type private Crowd = { Share: float; Middle: float; Width: float }

    /// Nodes and weights for an integral from 0 to a length. They are the midpoints of equal steps of a sum of terms
    /// asinh((x − middle)/width), one for each crowd, with the share that is left spread evenly.
    let private nodes (count: int) (length: float) (crowds: Crowd list) : struct (float * float)[] =
        let rise (crowd: Crowd) (x: float) =
            Math.Asinh((x - crowd.Middle) / crowd.Width) + Math.Asinh(crowd.Middle / crowd.Width)
        let scaled = crowds |> List.map (fun crowd -> { crowd with Share = crowd.Share / rise crowd length })
        let even = (1.0 - List.sumBy _.Share crowds) / length
        let before (x: float) =
            even * x + List.sumBy (fun crowd -> crowd.Share * rise crowd x) scaled
        let density (x: float) =
            even + List.sumBy (fun crowd -> crowd.Share / Double.Hypot(crowd.Width, x - crowd.Middle)) scaled
        Array.init count (fun i ->
            let halve (low: float, high: float) (_: int) =
                let middle = 0.5 * (low + high)
                if before middle < (float i + 0.5) / float count then middle, high else low, middle
            // Forty halvings place a node to a few microns in a quarter of the Moon's girth.
            let _, x = Seq.fold halve (0.0, length) (seq { 1..40 })
            struct (x, 1.0 / (float count * density x)))

    /// The distance along the ground from the foot of an antenna at a height to the farthest that it could see.
    [<CompiledName "Reach">]
    let reach (globe: Globe) (height: float) : float =
        if globe.IsBare then
            Skyline.limbArc globe.Radius height
        else
            Skyline.limbArc globe.Radius (height + Relief) + Skyline.limbArc globe.Radius Relief

    /// The distances along and across the path from the mirror point at which ground must tilt by a slope to mirror the link.
    [<CompiledName "GlintSize">]
    let glintSize (globe: Globe) (mirror: MirrorPoint) (slope: float) : struct (float * float) =
        let sine = max LeastSine mirror.Sine
        let curve = 1.0 / globe.Radius
        struct (slope / (0.5 * sine / mirror.Reduced + curve), slope / (0.5 / (sine * mirror.Reduced) + curve))

    /// The patches of a number of rings, with as many spokes. `slope` is that of the narrowest lobe to be resolved.
    [<CompiledName "Patches">]
    let patches (globe: Globe) (mirror: MirrorPoint) (slope: float) (rings: int) : GlobePatch[] =
        let radius = globe.Radius
        let struct (along, across) = glintSize globe mirror slope
        let sets = if globe.IsBare then 1 else Staggers
        // Besides the glint, the ground under a low antenna scatters widely, from within a few times its height.
        let arcs =
            nodes
                (rings * sets)
                (reach globe mirror.Height)
                [ { Share = 0.4; Middle = mirror.Arc; Width = along }
                  { Share = 0.4; Middle = 0.0; Width = mirror.Height } ]
        let width = across / (across + radius * sin (mirror.Arc / radius))
        let side = cross mirror.Up mirror.Ahead
        let spokes =
            [| for struct (angle, weight) in nodes (rings / 2) Pi [ { Share = 0.7; Middle = 0.0; Width = width } ] do
                   struct (mirror.Ahead * cos angle + side * sin angle, weight)
                   struct (mirror.Ahead * cos angle - side * sin angle, weight) |]
        Array.init (rings * spokes.Length) (fun i ->
            let ring, spoke = i / spokes.Length, i % spokes.Length
            // A stride of four through the nine sets keeps the rings of any few neighbours well apart.
            let struct (arc, share) = arcs[ring * sets + 4 * spoke % sets]
            let depth = share * float sets
            let struct (outward, angle) = spokes[spoke]
            globe.Patch(globe.Along(mirror.Up, outward, arc), radius * sin (arc / radius) * angle * depth))
