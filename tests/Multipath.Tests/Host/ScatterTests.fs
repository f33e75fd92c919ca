/// The scatter and sphere commands: what they add to the library, and their pages.
module Multipath.Tests.ScatterTests

open System
open System.IO
open System.Numerics
open System.Text.Json
open System.Text.RegularExpressions
open Expecto
open Multipath.Physics

let private words (line: string) = List.ofArray (line.Split ' ')

let private rows (line: string) = records (succeed (words line))

/// A page's text, and its figures.
let private plotted (line: string) =
    let path = scratch "plot.html"
    succeed (words line @ [ "--plot"; path ]) |> ignore
    let parts = Regex.Match(File.ReadAllText path, "<body>(.*?)<script[^>]*>(.*?)</script>", RegexOptions.Singleline)
    let figures = JsonDocument.Parse(parts.Groups[2].Value).RootElement.GetProperty "figures"
    Net.WebUtility.HtmlDecode parts.Groups[1].Value, List.ofSeq (figures.EnumerateArray())

let private at (path: string) (element: JsonElement) =
    path.Split '.' |> Array.fold (fun (inner: JsonElement) (name: string) -> inner.GetProperty name) element

let private items (path: string) (element: JsonElement) = List.ofSeq ((at path element).EnumerateArray())

/// The points of a trace that are not gaps.
let private points (trace: JsonElement) =
    [ for x, y in List.zip (items "x" trace) (items "y" trace) do
          if y.ValueKind = JsonValueKind.Number then
              x.GetDouble(), y.GetDouble() ]

let private crossPolar =
    let ground = "--ks 0.2 --kl 2 --theta-i-deg 40"
    [ test "HV is given at backscatter, and elsewhere is empty with a warning" {
          let line = $"scatter --model spm2,iem-ms {ground} --permittivity 9-0.5j"
          let _, back, quiet = cli (words line)
          Expect.equal quiet "" "no warning at backscatter"
          for row in records back do
              Expect.isLessThan row?hv_db (row?hh_db - 10.0) "well under HH"
              Expect.equal (row["vh_db"], row["rr_db"]) (row["hv_db"], "") "reciprocal, with no phases"
          let _, aside, warning = cli (words $"{line} --phi-s-deg 90")
          Expect.stringContains warning "spm2, iem-ms are for backscatter alone" "the warning"
          Expect.equal [ for row in records aside -> row["hv_db"] ] [ ""; "" ] "no HV"
      }
      test "what has no HV formula is refused" {
          refuse [ "perfect conductor"; "1-1e7j" ] (words $"scatter --model spm2 {ground} --permittivity pec")
          refuse [ "non-magnetic" ] (words $"scatter --model aiem-ms {ground} --permittivity 4 --permeability 2")
          refuse [ "no phase" ] (words "sphere --model spm2 --ks 0.2 --kl 2 --permittivity 4")
          refuse [ "spm2"; "kirchhoff" ] [ "check"; plane; "--set"; "model.scattering=spm2" ]
      } ]

let private conserving =
    [ test "the coherent columns meet the rough plane's table" {
          // The table is for low angles, so ks is large and P sets the angle.
          let ks = 20.0
          let expected = csv (shared "reference/rough-plane.csv")
          let lines =
              [ for row in expected do
                    let theta = acos (row?P / ks) / radians 1.0
                    $"kirchhoff,gaussian,{ks},{ks * ks / row?kappa},pec,{theta},{theta},0" ]
          let header = "model,correlation,ks,kl,permittivity,theta_i_deg,theta_s_deg,phi_s_deg"
          let cases = write "cases.csv" (String.Join('\n', header :: lines))
          let actual = records (succeed [ "scatter"; "--cases"; cases; "--shadowing"; "conserving"; "--coherent" ])
          [ for reference, row in Array.zip expected actual do
                let rho = Complex(reference?rho_re, reference?rho_im)
                let polar (size: float) (phase: float) = Complex.FromPolarCoordinates(size, radians phase)
                (polar row?coherent_factor row?coherent_factor_phase_deg - rho).Magnitude
                (polar (10.0 ** (row?coherent_h_db / 20.0)) row?coherent_h_phase_deg + rho).Magnitude
                (polar (10.0 ** (row?coherent_v_db / 20.0)) row?coherent_v_phase_deg - rho).Magnitude ]
          |> within "table: rough-plane.csv, through scatter --coherent" 0.08
      }
      test "a conductor's table adds up to the incident power at 2° of grazing" {
          let ground = "scatter --model kirchhoff --ks 3 --kl 12 --permittivity pec --shadowing conserving"
          let table = rows $"{ground} --coherent --theta-i-deg 88 --theta-s-deg 0.5:89.5:1 --phi-s-deg 0.25:59.75:0.5"
          let power (row: Record) (column: string) =
              if row[column] = "" then 0.0 else 10.0 ** ((?) row column / 10.0)
          let cell = 2.0 * radians 1.0 * radians 0.5
          let wide = rows $"{ground} --theta-i-deg 88 --theta-s-deg 0.5:89.5:1 --phi-s-deg 62.5:177.5:5"
          let sum (part: Record[]) =
              part |> Array.sumBy (fun row -> (power row "hh_db" + power row "vh_db") * sin (radians row?theta_s_deg))
          let diffuse = cell * (sum table + 10.0 * sum wide) / (4.0 * Math.PI * cos (radians 88.0))
          near 0.09 0.94 (diffuse + power table[0] "coherent_h_db")
      }
      test "spm2 is shadowed as spm is" {
          let both =
              rows "scatter --model spm,spm2 --ks 0.2 --kl 2 --permittivity 4 --theta-i-deg 88 --shadowing conserving"
          Expect.equal (both[1]["hh_db"]) (both[0]["hh_db"]) "HH"
      }
      test "both scales of two-scale weaken the mirror, of a plane and of a sphere" {
          let ground = "--model two-scale --ks 0.3 --kl 40 --small-ks 0.4 --small-kl 3 --permittivity 4"
          // Together the heights make ks = 0.5, and the smooth mirror is 1/3.
          let expected = decibels (exp -1.0 / 9.0)
          near 1e-9 expected (Array.head (rows $"scatter {ground} --theta-i-deg 0 --coherent"))?coherent_h_db
          near 1e-9 expected (Array.head (rows $"sphere {ground}"))?coherent_db
          refuse [ "--small-ks" ] (words "scatter --model two-scale --ks 1 --kl 40 --permittivity 4 --theta-i-deg 0")
      } ]

let private pages =
    [ test "a cut is solid only where its model is valid" {
          for command in [ "scatter --theta-i-deg 30"; "sphere" ] do
              let text, figures = plotted $"{command} --model spm --ks 0.05,0.25,0.35,0.5 --kl 4 --permittivity 4"
              Expect.stringContains text "spm needs ks < 0.3 (is 0.35 to 0.5)" "the rule"
              for figure in figures do
                  Expect.equal
                      [ for trace in items "data" figure -> string (at "line.dash" trace), List.map fst (points trace) ]
                      [ "dot", [ 0.05; 0.25; 0.35; 0.5 ]; "solid", [ 0.05; 0.25 ] ]
                      command
                  Expect.stringContains (string (at "layout.xaxis.title.text" figure)) "RMS height" "the axis"
      }
      test "a hemisphere marks the directions that break a rule" {
          let line = "scatter --figure hemisphere --model go --ks 3 --kl 12 --permittivity 4 --theta-i-deg 60"
          // These forward directions are clear of the Gaussian tail, which has a rule of its own.
          let _, figures = plotted $"{line} --phi-s-deg 0:30:3"
          // (qz s)² > 10 holds while cos θs > √10/3 − 1/2, which is up to 56.4°.
          let marked = points (List.last (items "data" figures.Head)) |> List.map snd
          Expect.equal (least marked, marked.Length) (58.0, 16 * 11) "the marks"
      }
      test "a map of differences marks each model's invalid surfaces" {
          let line = "scatter --figure difference --model iem,spm --ks 0.1,1,4 --kl 5,6 --permittivity 4"
          let _, figures = plotted line
          let marks =
              [ for trace in List.tail (items "data" figures.Head) -> List.distinct (List.map fst (points trace)) ]
          Expect.equal marks [ [ 4.0 ]; [ 1.0; 4.0 ] ] "ks of the marks"
      }
      test "the examples in the help run" {
          for command in [ "scatter"; "sphere" ] do
              let help = Regex.Replace(succeed [ command; "--help" ], @"\s+", " ")
              let example = Regex.Match(help, "Example: multipath-sim (.*?) --plot").Groups[1].Value
              let text, figures = plotted example
              Expect.isNonEmpty figures example
              Expect.isFalse (text.Contains "_deg") "no column's name stands for words"
      } ]

[<Tests>]
let tests = testList "scatter command" (crossPolar @ conserving @ pages)
