namespace Multipath.Physics

/// Non-coherent power in equal bins of Doppler shift.
type DopplerSpectrum =
    {
        /// The middle of each bin, in hertz from the direct ray.
        Shifts: float[]
        /// The power in each. All are zero if nothing moves.
        Powers: float[]
    }

    /// The spectrum of non-coherent rays in an odd number of bins, which span four rms spreads to each side of the mean.
    static member OfRays(rays: Rays, bins: int) : DopplerSpectrum =
        let moments = rays.Moments()
        let width = 8.0 * moments.DopplerSpread / float bins
        let powers = Array.zeroCreate<float> bins
        if width > 0.0 then
            for i in 0 .. rays.Count - 1 do
                let bin = floor ((rays.Doppler i - moments.MeanDoppler) / width + float bins / 2.0)
                if bin >= 0.0 && bin < float bins then
                    powers[int bin] <- powers[int bin] + rays.Power i
        { Shifts = Array.init bins (fun i -> moments.MeanDoppler + float (i - bins / 2) * width)
          Powers = powers }
