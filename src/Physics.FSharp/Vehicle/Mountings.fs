namespace Multipath.Physics

/// Putting an antenna on a vehicle.
module internal Mountings =
    /// A body's shadow fades out over this many radians outside its sector, 2°. A sharper edge would itself radiate in
    /// the sums over the ground; a real one, a metre or two from the antenna, is softer still.
    [<Literal>]
    let private Penumbra = 0.034906585

    /// The radians that a mesh must resolve, so that a patch of ground is not much wider than a shadow's edge.
    [<Literal>]
    let private MaskScale = 0.2

    /// The share of the amplitude along a direction, in the vehicle's axes, that gets past the worst of the obstructions.
    let private passes (mask: Obstruction[]) (d: Vec3) =
        let mutable least = 1.0
        for part in mask do
            let outside = min 1.0 ((part.Directions.Nearest d - d).Length / Penumbra)
            let through = sqrt (Units.ratio -part.Loss)
            least <- min least (through + (1.0 - through) * outside * outside * (3.0 - 2.0 * outside))
        least

    /// An upright antenna, put on a vehicle with the given axes. `reach` is where it can be steered, if that is limited.
    [<CompiledName "Mount">]
    let mount
        (body: Rotation)
        (reach: System.Nullable<Sector>)
        (pointingError: float<deg>)
        (mask: Obstruction[])
        (antenna: Antenna)
        : Antenna =
        let nearest (wanted: Vec3) =
            if reach.HasValue then body.Undo(reach.Value.Nearest(body.Apply wanted)) else wanted
        let shade = if mask.Length = 0 then None else Some(fun (d: Vec3) -> passes mask (body.Apply d))
        { antenna with
            Pattern = Pattern.Mounted(Mounting(antenna.Pattern, body.Row3, nearest, Units.radians pointingError, shade))
            Boresight = body.Row3
            Horizontal = body.Row3.Normal body.Row3
            AngularScale = if shade.IsSome then min MaskScale antenna.AngularScale else antenna.AngularScale }

    /// Whether the vehicle's body takes over a decibel from a ray.
    [<CompiledName "Blocks">]
    let blocks (antenna: Antenna) (d: Vec3) : bool =
        match antenna.Pattern with
        | Pattern.Mounted mounting -> square (mounting.Passes d) < Units.ratio -1.0<dB>
        | _ -> false

    /// Whether a direction is past the antenna's limits of steering, by more than rounding.
    [<CompiledName "IsOutOfReach">]
    let isOutOfReach (antenna: Antenna) (d: Vec3) : bool =
        match antenna.Pattern with
        | Pattern.Mounted mounting -> (mounting.Nearest d - d).Length > 1e-9
        | _ -> false
