namespace Multipath.Physics

open System
open System.Numerics

/// A homogeneous medium (Sanchez Net, 2021, appendix II). The time factor is exp(+jωt), so loss is a − jb.
[<Struct>]
type Material =
    {
        /// Relative permittivity, with conduction included.
        Permittivity: Complex
        /// Relative permeability.
        Permeability: Complex
    }

    /// A non-magnetic medium.
    static member Dielectric(permittivity: Complex) : Material =
        { Permittivity = permittivity; Permeability = Complex.One }

    /// The limit of infinite permittivity.
    static member PerfectConductor: Material = Material.Dielectric(Complex(infinity, 0.0))

    /// Whether this is the perfect conductor.
    member medium.IsPerfectConductor: bool = Double.IsInfinity medium.Permittivity.Real

    /// The medium with a conductivity in siemens a metre added at a frequency (eq. 152).
    member medium.WithConductivity(conductivity: float, frequency: float<Hz>) : Material =
        let loss = conductivity / (2.0 * Pi * float frequency * Units.VacuumPermittivity)
        { Permittivity = medium.Permittivity - Complex(0.0, loss); Permeability = medium.Permeability }

    /// The whole loss of the permittivity as a conductivity in siemens a metre.
    member medium.Conductivity(frequency: float<Hz>) : float =
        -medium.Permittivity.Imaginary * 2.0 * Pi * float frequency * Units.VacuumPermittivity

    /// tan δ (eq. 165).
    member medium.LossTangent: float = -medium.Permittivity.Imaginary / medium.Permittivity.Real

    /// √(εμ) (eq. 161).
    member medium.RefractiveIndex: Complex = Complex.Sqrt medium.Permittivity * Complex.Sqrt medium.Permeability

    /// The intrinsic impedance over that of vacuum (eq. 159).
    member medium.RelativeImpedance: Complex = Complex.Sqrt medium.Permeability / Complex.Sqrt medium.Permittivity

    /// The field's attenuation in nepers a metre (eq. 163).
    member medium.Attenuation(frequency: float<Hz>) : float<1 / m> =
        -medium.RefractiveIndex.Imaginary * Units.wavenumber frequency

/// Lunar soil, from laboratory fits to the Apollo samples.
module Regolith =
    /// Permittivity from bulk density in g/cm³ and the weight per cent of TiO2 + FeO
    /// (Carrier, Olhoeft and Mendell, 1991).
    [<CompiledName "Permittivity">]
    let permittivity (density: float) (oxidePercent: float) : Complex =
        let lossTangent = 10.0 ** (0.038 * oxidePercent + 0.312 * density - 3.260)
        1.919 ** density * Complex(1.0, -lossTangent)
