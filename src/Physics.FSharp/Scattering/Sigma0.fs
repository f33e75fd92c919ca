namespace Multipath.Physics

open System
open System.Numerics

/// Scattered amplitudes by polarisation, receive first: HV is receive h, transmit v.
[<Struct>]
type ScatteringMatrix =
    {
        /// Receive h, transmit h.
        HH: Complex
        /// Receive h, transmit v.
        HV: Complex
        /// Receive v, transmit h.
        VH: Complex
        /// Receive v, transmit v.
        VV: Complex
    }

    /// No scattering.
    static member Zero: ScatteringMatrix = Unchecked.defaultof<ScatteringMatrix>

    /// A real multiple.
    static member (*)(a: ScatteringMatrix, s: float) : ScatteringMatrix =
        { HH = a.HH * s; HV = a.HV * s; VH = a.VH * s; VV = a.VV * s }

    /// The amplitude between two polarisations.
    member a.Between(receive: Jones, transmit: Jones) : Complex =
        conj receive.H * (a.HH * transmit.H + a.HV * transmit.V)
        + conj receive.V * (a.VH * transmit.H + a.VV * transmit.V)

/// How much a model says about polarisation.
type Polarimetry =
    /// HH and VV powers only.
    | CoPolarPowers = 0
    /// HH, HV, VH and VV powers, with no phase between them.
    | LinearPowers = 1
    /// A matrix, and so every polarisation.
    | Full = 2

/// A non-coherent cross section per unit area of the mean surface, as a ratio. What a model does not give is null.
[<Struct>]
type Sigma0 =
    {
        /// Amplitudes whose squares are σ⁰.
        Matrix: ScatteringMatrix
        /// The amplitudes of a second, independent mechanism, whose power adds. Zero for most models.
        Second: ScatteringMatrix
        /// What the amplitudes can be trusted for.
        Polarimetry: Polarimetry
    }

    /// σ⁰ = power × |matrix|².
    static member OfMatrix(matrix: ScatteringMatrix, power: float) : Sigma0 =
        { Matrix = matrix * sqrt power; Second = ScatteringMatrix.Zero; Polarimetry = Polarimetry.Full }

    /// σ⁰ times a factor, such as shadowing.
    static member (*)(a: Sigma0, factor: float) : Sigma0 =
        { a with Matrix = a.Matrix * sqrt factor; Second = a.Second * sqrt factor }

    member internal s.Power(receive: Jones, transmit: Jones) : float =
        norm (s.Matrix.Between(receive, transmit)) + norm (s.Second.Between(receive, transmit))

    member internal s.Given(needed: Polarimetry, value: float) : Nullable<float> =
        if s.Polarimetry >= needed then Nullable value else Nullable()

    /// Receive h, transmit h.
    member s.HH: float = norm s.Matrix.HH + norm s.Second.HH

    /// Receive v, transmit v.
    member s.VV: float = norm s.Matrix.VV + norm s.Second.VV

    /// Receive h, transmit v.
    member s.HV: Nullable<float> = s.Given(Polarimetry.LinearPowers, norm s.Matrix.HV + norm s.Second.HV)

    /// Receive v, transmit h.
    member s.VH: Nullable<float> = s.Given(Polarimetry.LinearPowers, norm s.Matrix.VH + norm s.Second.VH)

    /// Between any two polarisations: circular, slanted or elliptical.
    member s.Between(receive: Jones, transmit: Jones) : Nullable<float> =
        s.Given(Polarimetry.Full, s.Power(receive, transmit))

    /// The mean over slant angles of a linear pair `offset` apart. The power is a trigonometric polynomial of degree
    /// two in twice the angle, so three angles give the mean exactly.
    static member internal MeanOverSlants(power: Jones * Jones -> float, offset: float<deg>) : float =
        let mutable sum = 0.0
        for angle in [ 0.0<deg>; 60.0<deg>; 120.0<deg> ] do
            // The scattered h of backscatter is minus the incident one, so the same line is at minus the angle.
            sum <- sum + power (Jones.Slant(-angle - offset), Jones.Slant angle)
        sum / 3.0

    member private s.Averaged(offset: float<deg>) : Nullable<float> =
        let sigma = s
        s.Given(Polarimetry.Full, Sigma0.MeanOverSlants(sigma.Power, offset))

    /// Backscatter between aligned linear antennas, averaged over their angle (Barrick and Peake, 1967, eq. 31a).
    member s.AlignedAverage: Nullable<float> = s.Averaged 0.0<deg>

    /// Backscatter between crossed linear antennas, averaged over their angle (eq. 31b).
    member s.CrossedAverage: Nullable<float> = s.Averaged 90.0<deg>
