namespace Multipath.Physics

open System

/// A profile of the ground with drawn craters on it, measured from the antenna that it starts from.
[<NoComparison; NoEquality>]
type internal DrawnProfile =
    {
        /// Each point's level distance.
        X: float[]
        /// Its height over that antenna, which stands on the drawn ground.
        Z: float[]
        /// The kind of each segment's ground.
        Kinds: int[]
        /// How far the ground under the other end has risen against that under the first; zero if it is in the sky.
        FarLift: float
    }

/// Lays craters on a profile, within a radius of each end that stands on the ground.
module internal DrawnProfiles =
    /// A wave feels the ground over about this share of √(λx) to either side of its path, as a Gaussian's σ. It was fitted
    /// to three-dimensional wave solutions over craters.
    [<Literal>]
    let private Breadth = 0.3

    /// Points are this share of their distance from an end apart, since what a wave resolves grows with distance.
    [<Literal>]
    let private Coarsening = 0.02

    /// The relief fades out over this share of the radius, so that its edge is no step.
    [<Literal>]
    let private Fringe = 0.15

    /// The radius in metres within which craters are drawn round an antenna at a height. It holds the mirror point down to
    /// 0.6° of grazing. Farther ground is seen at so many places at once that its statistics serve.
    [<CompiledName "Radius">]
    let radius (height: float) : float = clamp 400.0 2000.0 (100.0 * height)

    /// The profile with craters. `farEnd` is the level distance of an end on the ground, or infinite. Segments that get craters
    /// take the kind `drawnKind`, whose roughness must leave them out.
    [<CompiledName "Lay">]
    let lay
        (craters: CraterField)
        (plane: PathPlane)
        (wavelength: float)
        (radius: float)
        (farEnd: float)
        (drawnKind: int)
        (x: float[], z: float[], kinds: int[])
        : DrawnProfile =
        let fromEnds (distance: float) = min (abs distance) (abs (farEnd - distance))
        let gapAt (distance: float) = max (max 0.5 wavelength) (Coarsening * fromEnds distance)
        // Each point is a distance, and the segment that leads to it. Both ends get one.
        let points = ResizeArray [ struct (x[0], 0) ]
        for segment in 0 .. kinds.Length - 1 do
            let finish = x[segment + 1]
            let nextAfter (distance: float) =
                if distance < 0.0 then 0.0
                elif distance < farEnd then min farEnd (distance + gapAt distance)
                else infinity
            let mutable distance = nextAfter x[segment]
            while distance < finish do
                let isEnd = distance = 0.0 || distance = farEnd
                if isEnd || (fromEnds distance < radius && finish - distance > 0.3 * gapAt distance) then
                    points.Add(struct (distance, segment))
                distance <- if Double.IsFinite farEnd || distance < radius then nextAfter distance else infinity
            points.Add(struct (finish, segment))

        let distances = [| for struct (distance, _) in points -> distance |]
        let near =
            [| for i in 0 .. distances.Length - 1 do
                   if fromEnds distances[i] < radius then
                       i |]
        let within = near |> Array.map (fun i -> Math.Clamp(distances[i], 0.0, farEnd))
        let sigmaAt (distance: float) =
            Breadth * sqrt (wavelength * distance * (1.0 - distance / farEnd))
        let level (vector: Vec3) = { vector with Z = 0.0 }
        let heights = craters.Along(level plane.Origin, (level plane.Ahead).Unit(), within, Array.map sigmaAt within)
        let relief = Array.zeroCreate<float> distances.Length
        near
        |> Array.iteri (fun n i ->
            relief[i] <- heights[n] * Special.smoothStep ((1.0 - fromEnds distances[i] / radius) / Fringe))

        let heightOf (i: int) (struct (distance: float, segment: int)) =
            let share = (distance - x[segment]) / (x[segment + 1] - x[segment])
            Double.Lerp(z[segment], z[segment + 1], share) + relief[i] - heights[0]
        let kindOf (struct (distance: float, segment: int)) =
            if kinds[segment] >= 0 && fromEnds distance < radius then drawnKind else kinds[segment]
        { X = distances
          Z = points |> Seq.mapi heightOf |> Seq.toArray
          Kinds = points |> Seq.tail |> Seq.map kindOf |> Seq.toArray
          FarLift = if Double.IsFinite farEnd then Array.last heights - heights[0] else 0.0 }

    /// The rms height and the correlation length of the craters that are too narrow to draw under a DEM of some spacing.
    [<CompiledName "Undrawn">]
    let undrawn (spacing: float) : struct (float * float) =
        let widest = CraterField.Narrowest spacing
        // The widest hold most of the height, and a bowl decorrelates in about a quarter of its width.
        struct (Craters.rmsUpTo widest, 0.25 * widest)
