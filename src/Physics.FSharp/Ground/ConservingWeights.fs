/// The weight w for which σ⁰ w(θi) w(θs) scatters what the coherent reflection leaves. As a product it stays
/// reciprocal.
///
/// w is 1 wherever the model is near enough already. It is tabulated against the fourth root of the sine of the grazing
/// angle, which spreads out the low angles, where it falls as a power of the sine.
module internal Multipath.Physics.ConservingWeights

open System

/// The share of the incident power that may go missing before a weight is raised above 1. What single scattering
/// misses bounces twice, and soil absorbs most of that, so it is not given back in full.
[<Literal>]
let private Shortfall = 0.1

/// The steps of the grid on which the weights are solved.
[<Literal>]
let private Nodes = 40

/// The lowest node solved, at 0.002° of grazing. Below it the weight is in proportion to the sine.
[<Literal>]
let private Lowest = 3

/// The steps of the table, which is read linearly.
[<Literal>]
let Steps = 1024

let private sineAt (position: float) = square (square position)

/// The weight at a sine, by a Catmull–Rom spline through the logarithms at the nodes.
let private between (logs: float[]) (sine: float) =
    let x = sqrt (sqrt sine) * float Nodes - float Lowest
    if x <= 0.0 then
        exp logs[0] * sine / sineAt (float Lowest / float Nodes)
    else
        let i = min (int x) (logs.Length - 2)
        let t = x - float i
        let rise = logs[i + 1] - logs[i]
        let before = if i = 0 then rise else 0.5 * (logs[i + 1] - logs[i - 1])
        let after = if i + 2 = logs.Length then rise else 0.5 * (logs[i + 2] - logs[i])
        exp (logs[i] + t * rise + t * (1.0 - t) * ((1.0 - t) * (before - rise) + t * (rise - after)))

/// The table of weights. `rings` gives the unweighted scattering of a ray, and `left` the share of its power that is
/// not reflected coherently, each from the sine of its grazing angle.
let solve (rings: float -> Albedo.Ring[]) (left: float -> float) : float[] =
    let sines = [| for node in Lowest..Nodes -> sineAt (float node / float Nodes) |]
    let scattering = Array.map rings sines
    let wanted (logs: float[]) (node: int) =
        let albedo = scattering[node] |> Array.sumBy (fun ring -> ring.Share * between logs ring.Sine)
        let most = left sines[node]
        if albedo > 0.0 && most > 0.0 then
            log (clamp ((most - Shortfall) / albedo) (most / albedo) 1.0)
        else
            0.0
    // Each weight scales its neighbours' albedo too, so a full step would overshoot; half a step converges (Sinkhorn).
    // fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
    let rec settle (rounds: int) (logs: float[]) =
        let next = logs |> Array.mapi (fun node old -> 0.5 * (old + wanted logs node))
        let moving = Array.exists2 (fun a b -> abs (a - b) > 1e-4) logs next
        if moving && rounds > 0 then settle (rounds - 1) next else next
    let logs = settle 100 (Array.zeroCreate sines.Length)
    // One entry past the end lets a sine of exactly 1 be read.
    Array.init (Steps + 2) (fun step -> between logs (sineAt (float (min step Steps) / float Steps)))

/// The weight at the sine of a grazing angle.
let read (table: float[]) (sine: float) : float =
    let place = sqrt (sqrt (Math.Clamp(sine, 0.0, 1.0))) * float Steps
    let row = int place
    table[row] + (place - float row) * (table[row + 1] - table[row])
