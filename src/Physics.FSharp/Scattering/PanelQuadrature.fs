/// Adaptive integration of a function that is nowhere negative, over panels whose edges the caller puts at its features.
/// MathNet's adaptive rule takes one interval at a time, and so would refine panels that add nothing to the whole.
module internal Multipath.Physics.PanelQuadrature

open System.Collections.Generic
open MathNet.Numerics.Integration

/// Kronrod's 15 nodes, as 0 and the seven above it. Those of even index are also the nodes of Gauss's 7-point rule.
let private rule = GaussKronrodRule 15
let private nodes = rule.KronrodAbscissas
let private kronrodWeights = rule.KronrodWeights
let private gaussWeights = rule.GaussWeights

/// Far more halvings than a piecewise smooth function needs: it only stops one that is not.
[<Literal>]
let private MostHalvings = 500

/// Near the least double the values lose their figures, and the two rules cannot agree.
[<Literal>]
let private Underflow = 1e-300

[<Struct>]
type private Panel = { Low: float; High: float; Value: float; Error: float }

let private measure (f: float -> float) (low: float) (high: float) : Panel =
    let middle = 0.5 * (low + high)
    let half = 0.5 * (high - low)
    let mutable kronrod = 0.0
    let mutable gauss = 0.0
    for i in 0 .. nodes.Length - 1 do
        let pair = if i = 0 then f middle else f (middle - half * nodes[i]) + f (middle + half * nodes[i])
        kronrod <- kronrod + kronrodWeights[i] * pair
        if i % 2 = 0 then
            gauss <- gauss + gaussWeights[i / 2] * pair
    { Low = low; High = high; Value = half * kronrod; Error = half * abs (kronrod - gauss) }

/// Distances from a feature of a given width, each four times the last, that are less than `reach`.
let ladder (width: float) (reach: float) : float list =
    width |> List.unfold (fun step -> if step > 0.0 && step < reach then Some(step, 4.0 * step) else None)

/// The integral from the first edge to the last. The panel on which the two rules differ most is halved, until their
/// differences add up to less than `tolerance` times the whole. If they never do, the result is NaN.
let integrate (tolerance: float) (edges: float list) (f: float -> float) : float =
    let panels = PriorityQueue<Panel, float>()
    let add (low: float) (high: float) =
        let panel = measure f low high
        panels.Enqueue(panel, -panel.Error)
    // fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
    let rec refine (halvings: int) =
        let mutable value = 0.0
        let mutable error = 0.0
        for struct (panel, _) in panels.UnorderedItems do
            value <- value + panel.Value
            error <- error + panel.Error
        if error <= tolerance * value + Underflow then
            value
        elif halvings = MostHalvings || System.Double.IsNaN error then
            nan
        else
            let worst = panels.Dequeue()
            let middle = 0.5 * (worst.Low + worst.High)
            add worst.Low middle
            add middle worst.High
            refine (halvings + 1)
    for low, high in List.pairwise edges do
        add low high
    refine 0
