namespace Multipath.Physics

/// A made-up massif with craters, about as tall and steep as Malapert, with its summit at the origin. It is no model
/// of any real place. The same seed gives the same height at the same point, whatever the grid.
[<Struct>]
type SyntheticMassif =
    {
        /// The seed.
        Seed: Seed
    }

    member inline private massif.Cell(layer: int, i: float, j: float) : Seed =
        massif.Seed.Split(int64 layer).Split(int64 i * 0x1000003L + int64 j)

    /// Smooth noise between −1 and 1 on a unit lattice.
    member private massif.Swell(layer: int, x: float, y: float) : float =
        let i = floor x
        let j = floor y
        let inline ease (t: float) = t * t * (3.0 - 2.0 * t)
        let u = ease (x - i)
        let v = ease (y - j)
        let low = (1.0 - u) * massif.Cell(layer, i, j).Uniform 0L + u * massif.Cell(layer, i + 1.0, j).Uniform 0L
        let high =
            (1.0 - u) * massif.Cell(layer, i, j + 1.0).Uniform 0L + u * massif.Cell(layer, i + 1.0, j + 1.0).Uniform 0L
        2.0 * ((1.0 - v) * low + v * high) - 1.0

    /// A bowl with a raised rim in each square of a unit lattice, wholly inside it.
    member private massif.Craters(layer: int, x: float, y: float) : float =
        let i = floor x
        let j = floor y
        let draw = massif.Cell(layer, i, j)
        let radius = 0.04 + 0.16 * square (draw.Uniform 0L)
        let inline centre (index: int64) = 2.0 * radius + (1.0 - 4.0 * radius) * draw.Uniform index
        let r = sqrt (square (x - i - centre 1L) + square (y - j - centre 2L)) / radius
        let shape =
            if r < 1.0 then 1.25 * r * r - 1.0
            elif r < 2.0 then 0.25 * (2.0 - r) * square (2.0 - r)
            else 0.0
        shape * radius * (0.05 + 0.15 * draw.Uniform 3L)

    /// The height in metres at a point given in metres east and north of the summit.
    member massif.Height(east: float, north: float) : float =
        let mutable height = 5000.0 / (1.0 + square (east / 16000.0) + square (north / 9000.0))
        for layer in 0..3 do
            let size = 1500.0 / float (1 <<< (3 * layer / 2 + layer % 2))
            // Each layer is shifted so that no lattice line runs through the summit.
            let x = east / size + 0.11 * float (layer + 1)
            let y = north / size - 0.07 * float (layer + 1)
            height <- height + size * (0.008 * massif.Swell(layer, x, y) + massif.Craters(layer + 4, x, y))
        height
