/// Seeded properties and measured comparisons. Each keeps its worst error, which --figures prints.
[<AutoOpen>]
module Multipath.Tests.Check

open System
open System.Collections.Concurrent
open Expecto
open FsCheck
open FsCheck.FSharp

let figures = ConcurrentDictionary<string, float * float>()

let private note name limit (error: float) =
    figures.AddOrUpdate(name, (error, limit), (fun _ (worst, _) -> Math.Max(worst, error), limit)) |> ignore

/// The seed of every property: the number after --seed, or else the one that docs/verification.md was measured with.
let chosenSeed =
    Environment.GetCommandLineArgs()
    |> Array.pairwise
    |> Array.tryPick (fun (option, value) -> if option = "--seed" then Some(uint64 value) else None)

let private config cases =
    { FsCheckConfig.defaultConfig with
        maxTest = cases
        replay = Some(defaultArg chosenSeed 20201UL, 7919UL, None) }

/// The greatest value, or NaN if any is NaN. The maxima of F#'s collections pass over NaN, so tests must not use them.
let greatest (values: float seq) = values |> Seq.reduce (fun a b -> Math.Max(a, b))

/// The least value, or NaN if any is NaN.
let least (values: float seq) = values |> Seq.reduce (fun a b -> Math.Min(a, b))

/// Records a figure that has no limit, for docs/verification.md.
let measured (name: string) (value: float) =
    Expect.isTrue (Double.IsFinite value) $"{name} is {value}"
    figures[name] <- (value, nan)

/// Simpler cases: one number at a time, in any nest of tuples, is rounded to fewer figures.
// fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
let rec simpler (case: obj) : obj seq =
    match case with
    | :? float as number ->
        [ for digits in 1..4 -> float (number.ToString $"G{digits}") ]
        |> List.takeWhile (fun rounded -> rounded <> number && Double.IsFinite rounded)
        |> Seq.map box
    | :? Runtime.CompilerServices.ITuple ->
        let items = Reflection.FSharpValue.GetTupleFields case
        seq {
            for i in 0 .. items.Length - 1 do
                for item in simpler items[i] ->
                    Reflection.FSharpValue.MakeTuple(Array.updateAt i item items, case.GetType())
        }
    | _ -> Seq.empty

/// A property: over seeded cases, the error is within a limit. A failure prints the case, and a shrunk one.
let law name (limit: float) (cases: int) (generator: Gen<'T>) (error: 'T -> float) =
    testPropertyWithConfig
        (config cases)
        name
        (Prop.forAll (Arb.fromGenShrink (generator, box >> simpler >> Seq.map unbox<'T>)) (fun case ->
            let found = error case
            note name limit found
            found <= limit |> Prop.label $"error {found}, limit {limit}"))

/// Every error is within a limit, and there is at least one.
let within name (limit: float) (errors: float seq) =
    let all = Seq.toArray errors
    Expect.isNonEmpty all $"{name}: nothing was compared"
    all
    |> Array.iteri (fun i error ->
        note name limit (abs error)
        Expect.isTrue (abs error <= limit) $"{name}: error {error} at item {i}, limit {limit}")

let near (tolerance: float) (expected: float) (actual: float) =
    Expect.isTrue (abs (actual - expected) <= tolerance) $"expected {expected} within {tolerance}, got {actual}"

let relative (expected: float) (actual: float) =
    if expected = actual then 0.0 else abs (actual / expected - 1.0)

let decibels (ratio: float) = 10.0 * log10 ratio

let uniform (low: float) (high: float) =
    Gen.choose (0, 1_000_000_000) |> Gen.map (fun i -> low + (high - low) * float i / 1e9)

let logUniform (low: float) (high: float) = uniform (log low) (log high) |> Gen.map exp

/// Simpson's rule, as a check that shares nothing with the library's own integrals.
let simpson (steps: int) (low: float) (high: float) (f: float -> float) =
    let h = (high - low) / float (2 * steps)
    let weight i =
        if i = 0 || i = 2 * steps then 1.0
        elif i % 2 = 1 then 4.0
        else 2.0
    h / 3.0 * (seq { 0 .. 2 * steps } |> Seq.sumBy (fun i -> weight i * f (low + h * float i)))

let radians (degrees: float) = degrees * Math.PI / 180.0
