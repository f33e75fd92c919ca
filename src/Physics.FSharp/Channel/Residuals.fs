namespace Multipath.Physics

open System.Numerics

/// Gives delays and Doppler shifts to a coherent field that is known only as a total.
module Residuals =
    /// The share of the residual's own power that stands for a reflection at no delay. It takes the residual where the
    /// rays are much weaker than that, and so say little of it.
    [<Literal>]
    let private AtNoDelay = 0.05

    /// The rays that bring a channel's coherent sum to `total`. The difference is shared among the channel's own reflections
    /// in proportion to power. The sum's rate then moves toward `rate` by the share `rateShare`.
    [<CompiledName "Missing">]
    let missing (channel: Channel) (total: Complex) (rate: Complex) (rateShare: float) : Rays =
        let residual = total - channel.Coherent
        if norm residual = 0.0 then
            Rays.Empty
        else
            let reflections =
                channel.Reflections
                |> Array.map _.Moments
                |> Array.filter (fun moments -> moments.Power > 0.0)
                |> Array.append [| Moments.OfRay(AtNoDelay * norm residual, 0.0, 0.0) |]
            let power = reflections |> Array.sumBy _.Power
            let part (each: Moments) =
                struct (residual * (each.Power / power), max 0.0 each.MeanDelay * Units.SpeedOfLight, each.MeanDoppler)
            let added = Rays.OfCoherent(Array.map part reflections)
            let drift = rateShare * (rate - channel.CoherentRate - added.TotalRate)
            let drifts = RayColumns(1, true)
            drifts.PutDrift(0, drift)
            if norm drift = 0.0 then added else added.Join(Rays.Of(drifts, 1))

    /// A link's channel with some more coherent rays.
    [<CompiledName "Add">]
    let add (link: Link) (channel: Channel) (rays: Rays) : Channel =
        let more = Channel.OfRays(link, Complex.Zero, rays, Rays.Empty)
        let merge (one: Reflection) (other: Reflection) =
            { one with
                Amplitude = one.Amplitude + other.Amplitude
                ExcessSum = one.ExcessSum + other.ExcessSum
                DopplerSum = one.DopplerSum + other.DopplerSum }
        { channel with
            Coherent = channel.Coherent + more.Coherent
            CoherentRate = channel.CoherentRate + more.CoherentRate
            Reflections =
                Array.append channel.Reflections more.Reflections
                |> Array.groupBy _.Index
                |> Array.sortBy fst
                |> Array.map (snd >> Array.reduce merge) }
