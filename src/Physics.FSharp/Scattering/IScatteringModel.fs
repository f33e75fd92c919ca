namespace Multipath.Physics

/// A model of non-coherent scattering by a rough plane, without shadowing.
type IScatteringModel =
    /// The name used on the command line and in scenarios.
    abstract Name: string

    /// Why the model has no formula for a surface, and what to use; empty if it has one.
    abstract Refusal: surface: Surface -> string

    /// σ⁰, inside the model's validity or not. A refused surface throws an ArgumentException.
    abstract Scatter: surface: Surface * geometry: Bistatic -> Sigma0

    /// The model's rules, each with this case's value.
    abstract Validity: surface: Surface * geometry: Bistatic -> Rule[]

/// The parts that models share.
module internal Model =
    let anySurface (_: Surface) : string = ""

    let gaussianOnly (surface: Surface) : string =
        if surface.Correlation = Correlation.Gaussian then
            ""
        else
            "needs a finite slope, which exponential correlation lacks; use gaussian correlation, or kirchhoff or ssa"

    let create
        (name: string)
        (refuse: Surface -> string)
        (validity: Surface -> Bistatic -> Rule[])
        (scatter: Surface -> Bistatic -> Sigma0)
        : IScatteringModel =
        let refusal (surface: Surface) =
            if not (surface.Ks >= 0.0 && surface.Kl > 0.0 && System.Double.IsFinite(surface.Ks + surface.Kl)) then
                $"{name} needs ks of 0 or more and kl above 0; they are {surface.Ks} and {surface.Kl}"
            else
                match refuse surface with
                | "" -> ""
                | reason -> $"{name} {reason}"
        { new IScatteringModel with
            member _.Name = name
            member _.Refusal surface = refusal surface
            member _.Validity(surface, geometry) = validity surface geometry
            member _.Scatter(surface, geometry) =
                match refusal surface with
                | "" -> scatter surface geometry
                | reason -> invalidArg (nameof surface) reason }
