namespace Multipath.Physics

/// Random state as a value: a seed names an endless table of numbers (SplitMix64; Steele, Lea and Flood, 2014).
/// An entry depends only on the seed and its index, so neither thread count nor order of use changes it.
[<Struct>]
type Seed =
    {
        /// The state.
        Value: uint64
    }

    /// An independent seed for each index.
    member seed.Split(index: int64) : Seed =
        let z = seed.Value + (uint64 index + 1UL) * 0x9E3779B97F4A7C15UL
        let z = (z ^^^ (z >>> 30)) * 0xBF58476D1CE4E5B9UL
        let z = (z ^^^ (z >>> 27)) * 0x94D049BB133111EBUL
        { Value = z ^^^ (z >>> 31) }

    /// The entry at an index, uniform between 0 and 1 and never either.
    member seed.Uniform(index: int64) : float =
        (float (seed.Split(index).Value >>> 12) + 0.5) / 4503599627370496.0

    /// The entry at an index, normal with zero mean and unit variance.
    member seed.Normal(index: int64) : float =
        sqrt (-2.0 * log (seed.Uniform(2L * index))) * cos (2.0 * Pi * seed.Uniform(2L * index + 1L))

    /// The entry at an index, positive with a median of one and a logarithm whose rms is `spread`.
    member seed.LogNormal(index: int64, spread: float) : float = exp (spread * seed.Normal index)
