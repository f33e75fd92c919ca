namespace Multipath.Physics

/// Finding the limb: the ground that stands highest along the great circle toward the other end.
module internal Limbs =
    /// From orbit these are under half a kilometre apart. From low down, each is under 1 % farther than the last.
    [<Literal>]
    let private Samples = 1500

    /// A bare body has one peak of elevation, so these need only bracket it.
    [<Literal>]
    let private BareSamples = 16

    /// The limb is found to this share of two samples.
    [<Literal>]
    let private Precision = 1e-4

    /// The limb between two arcs from the foot of an antenna.
    let private between (globe: Globe) (antenna: Vec3) (ahead: Vec3) (nearest: float) (farthest: float) : SkylinePoint =
        let up = globe.Vertical antenna
        let offsetAt (arc: float) =
            let vertical = globe.Along(up, ahead, arc)
            let ground = globe.At vertical
            // A hole is taken as deep as any ground.
            globe.Shape.Position(vertical, (if ground.IsHole then -globe.Highest else ground.Height)) - antenna
        let elevation (arc: float) =
            let offset = offsetAt arc
            atan2 (dot offset up) (dot offset ahead)
        let count = if globe.IsBare then BareSamples else Samples
        let arcOf (i: int) =
            nearest * (farthest / nearest) ** clamp 0.0 1.0 (float i / float count)
        let best = seq { 0..count } |> Seq.maxBy (arcOf >> elevation)
        let before, after = arcOf (best - 1), arcOf (best + 1)
        let top = Search.summit elevation before after (Precision * (after - before))
        let arc = if top.Value > elevation (arcOf best) then top.At else arcOf best
        { Elevation = Units.degrees (elevation arc)
          Distance = (offsetAt arc).Length * 1.0<m>
          IsEdge = false }

    /// The limb from an antenna toward the other end. Ground past that end cannot hide it, and is left out if it would.
    [<CompiledName "Toward">]
    let toward (globe: Globe) (antenna: Vec3) (other: Vec3) : SkylinePoint =
        let up = globe.Vertical antenna
        let direction = (other - antenna).Unit()
        let ahead = cross (up.Normal direction) up
        // With ground anywhere between −Highest and Highest, the limb is within this arc of the lowest ground's.
        let leeway = Skyline.limbArc globe.Radius (2.0 * globe.Highest)
        let lowest = Skyline.limbArc globe.Radius (globe.Altitude(antenna, up) + globe.Highest)
        // Ground nearer than a tenth of the antenna's height is 84° down.
        let nearest = max (0.1 * min (globe.HeightOver antenna) leeway) (lowest - 1.5 * leeway)
        let whole = between globe antenna ahead nearest (lowest + leeway)
        let arcToOther = globe.Radius * Geodesy.angle up (globe.Vertical other)
        if Skyline.clearance whole up direction >= 0.0<deg> || arcToOther >= lowest + leeway then
            whole
        elif arcToOther > nearest * (1.0 + Precision) then
            between globe antenna ahead nearest arcToOther
        else
            // The other end is nearer than any ground that could stand in the way.
            { whole with Elevation = -90.0<deg>; Distance = whole.Distance + (other - antenna).Length * 1.0<m> }

    /// Whether a link passes within a height of ground that no DEM gives.
    [<CompiledName "SkimsAssumedGround">]
    let skimsAssumedGround (globe: Globe) (link: Link) (relief: float) : bool =
        let start = link.Transmitter.Position
        let lowest = clamp 0.0 link.Range -(dot start link.Direction)
        // The ray is within that height of its lowest for this distance to each side. Mountains are wider than a step.
        let span, steps = Skyline.limbArc globe.Radius relief, 32
        let skims (step: int) =
            let point = start + link.Direction * clamp 0.0 link.Range (lowest + span * float step / float steps)
            (globe.At(globe.Vertical point)).Source = globe.Assumed && globe.HeightOver point < relief
        not globe.IsBare && Seq.exists skims (seq { -steps .. steps })
