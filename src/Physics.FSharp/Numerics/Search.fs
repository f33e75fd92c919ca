namespace Multipath.Physics

open System

/// Where a function is greatest.
[<Struct>]
type Summit =
    {
        /// The argument there.
        At: float
        /// The function's value.
        Value: float
    }

/// Searches along one variable.
module Search =
    /// The top of a function that has one peak between two arguments, found to a precision by golden sections.
    [<CompiledName "Summit">]
    let summit (value: Func<float, float>) (start: float) (stop: float) (precision: float) : Summit =
        let golden = 0.5 * (sqrt 5.0 - 1.0)
        let inner (near: float) (far: float) =
            let at = far + golden * (near - far)
            { At = at; Value = value.Invoke at }
        // fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
        let rec narrow (low: float) (high: float) (early: Summit) (late: Summit) =
            if high - low <= precision then (if early.Value > late.Value then early else late)
            elif early.Value > late.Value then narrow low late.At (inner low late.At) early
            else narrow early.At high late (inner high early.At)
        narrow start stop (inner start stop) (inner stop start)
