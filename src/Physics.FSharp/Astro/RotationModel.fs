namespace Multipath.Physics

open System.Collections.Immutable

/// A periodic term of a `RotationModel`, in degrees.
type PeriodicTerm =
    {
        /// The argument, as a polynomial in Julian centuries with its constant first.
        Angle: ImmutableArray<float>
        /// The amplitude of its sine in the pole's right ascension.
        InRightAscension: float
        /// The amplitude of its cosine in the pole's declination.
        InDeclination: float
        /// The amplitude of its sine in the prime meridian.
        InMeridian: float
    }

/// A body's rotation in the form that the IAU and SPICE's text PCKs give it, in degrees.
type RotationModel =
    {
        /// The pole's right ascension, as a polynomial in Julian centuries with its constant first.
        RightAscension: ImmutableArray<float>
        /// The pole's declination, likewise.
        Declination: ImmutableArray<float>
        /// The prime meridian's angle, as a polynomial in days.
        Meridian: ImmutableArray<float>
        /// The periodic terms.
        Terms: ImmutableArray<PeriodicTerm>
    }

    /// The change from the J2000 frame to the body's, at an ephemeris time.
    member model.At(et: float) : Rotation =
        let polynomial (coefficients: ImmutableArray<float>) (x: float) =
            let mutable sum = 0.0
            for i in coefficients.Length - 1 .. -1 .. 0 do
                sum <- coefficients[i] + x * sum
            sum
        let t = TimeScales.centuries et
        let mutable angles =
            vec
                (polynomial model.RightAscension t)
                (polynomial model.Declination t)
                (polynomial model.Meridian (et / 86400.0) % 360.0)
        for term in model.Terms do
            let struct (sine, cosine) = System.Math.SinCos(polynomial term.Angle t * Degree)
            angles <- angles + vec (term.InRightAscension * sine) (term.InDeclination * cosine) (term.InMeridian * sine)
        Rotation.Euler((90.0 + angles.X) * Degree, (90.0 - angles.Y) * Degree, angles.Z * Degree)
