namespace Multipath.Physics

open System.Numerics

/// How a polarisation is carried round a pattern's axis, where the pattern does not say. It is held as a Jones vector
/// with h along φ and v along θ.
[<Struct; RequireQualifiedAccess>]
type internal Carry =
    /// It turns with φ, as a monopole's does, and its phase lags by `winding` times φ. A winding of 1 makes right-hand
    /// circular smooth through the pole, and −1 left-hand.
    | Turned of winding: int
    /// It keeps its direction across the beam, as a horn's does: Ludwig's third definition.
    | Ludwig

    /// The polarisation further round the axis by an angle, which is given as exp(j angle).
    member carry.Apply(turn: Complex, p: Jones) : Jones =
        match carry with
        | Turned 0 -> p
        | Turned winding -> p.Times(if winding > 0 then conj turn else turn)
        | Ludwig -> { H = p.H * turn.Real - p.V * turn.Imaginary; V = p.V * turn.Real + p.H * turn.Imaginary }

/// What kind of antenna a pattern's gain on its axis shows it to be.
[<Struct; RequireQualifiedAccess>]
type internal AxisShape =
    /// A null on the axis, as a dipole has.
    | Doughnut
    /// About as much gain on the axis as beside it.
    | Round
    /// More gain on the axis than beside it.
    | Beam

/// A pattern's gains along its axis, at right angles to it and straight behind, as ratios.
[<Struct>]
type internal AxisLevels =
    { Ahead: float
      Beside: float
      Behind: float }

    /// A null is 15 dB deep, which is more than the dip of an orbiter's shaped beam. A beam stands out by 1 dB, which
    /// is more than the ripple of a measurement.
    member levels.Shape: AxisShape =
        if levels.Ahead <= Units.ratio -15.0<dB> * levels.Beside then AxisShape.Doughnut
        elif levels.Ahead > Units.ratio 1.0<dB> * levels.Beside then AxisShape.Beam
        else AxisShape.Round

    /// Whether it sends along its axis, and at least twice as much as behind. Phase can be smooth through one pole only,
    /// and this says that a circular antenna's is smooth through the front one.
    member levels.FiresAhead: bool = levels.Ahead > 2.0 * levels.Behind && not levels.Shape.IsDoughnut

/// Directions and levels about the pole of a pattern's grid.
module internal PatternAxis =
    /// A ring within this many radians of a pole speaks for it: measured cuts often stop a step short.
    let private nearPole = 10.0 * Degree

    /// A grid that ends within this many radians of the equator speaks for it. Otherwise there is no gain there.
    let private nearEquator = 30.0 * Degree

    /// The levels of a grid, given the gain of a sample. Beside the axis, the greatest of four directions counts.
    let levels (gain: 'T -> float) (grid: PatternGrid<'T>) : AxisLevels =
        let last = grid.Theta.Length - 1
        let ring = PatternCell.ringOf grid (Pi / 2.0)
        let outward = clamp 0.0 1.0 ((Pi / 2.0 - grid.Theta[ring]) / (grid.Theta[ring + 1] - grid.Theta[ring]))
        let inline beside (quarter: int) =
            let column = quarter * grid.Phi.Length / 4
            (1.0 - outward) * gain (grid.At(ring, column)) + outward * gain (grid.At(ring + 1, column))
        let reachesEquator = grid.Theta[last] > Pi / 2.0 - nearEquator
        { Ahead = if grid.Theta[0] < nearPole then gain (grid.At(0, 0)) else 0.0
          Beside = if reachesEquator then max (max (beside 0) (beside 1)) (max (beside 2) (beside 3)) else 0.0
          Behind = if grid.Theta[last] > Pi - nearPole then gain (grid.At(last, 0)) else 0.0 }

    /// exp(jφ) of a unit vector. On the axis, where rounding alone would decide it, φ is zero.
    let turnOf (d: Vec3) : Complex =
        let sine = sqrt (d.X * d.X + d.Y * d.Y)
        if sine < 1e-9 then Complex.One else Complex(d.X / sine, d.Y / sine)

    /// The field along a unit vector with the given exp(jφ), from its components along φ and θ.
    let field (d: Vec3) (turn: Complex) (p: Jones) : ComplexVec3 =
        let alongPhi = vec -turn.Imaginary turn.Real 0.0
        p.Field(alongPhi, cross alongPhi d)

    /// A field's components along φ and θ, at those angles in radians.
    let components (theta: float) (phi: float) (e: ComplexVec3) : Jones =
        { H = e.Dot(vec -(sin phi) (cos phi) 0.0)
          V = e.Dot(vec (cos theta * cos phi) (cos theta * sin phi) -(sin theta)) }

    /// The field of no gain.
    let nothing: ComplexVec3 = { Re = Vec3.Zero; Im = Vec3.Zero }
