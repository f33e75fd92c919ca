/// The packages' public faces, and the arrows between the shell's folders.
module Multipath.Tests.ApiTests

open System
open System.IO
open System.Text.RegularExpressions
open System.Threading
open ArchUnitNET.Fluent
open ArchUnitNET.Loader
open Expecto
open Multipath.Physics
open Multipath.Simulation.Common
open Multipath.Simulation.Formats.Scenarios
open Multipath.Simulation.Model
open Multipath.Simulation.Output
open Multipath.Simulation.Runs
open PublicApiGenerator

let private stored (name: string) =
    Path.Combine(root, "tests/Multipath.Tests/Api", name + ".txt")

/// An assembly's public members, without what the compilers add to every type.
let private listing (assembly: Reflection.Assembly) =
    let generated = Regex(@"^\s*\[.*\]$|CompilationArgumentCounts|^\s+\d+[,}]|CompareTo\(|Equals\(|GetHashCode\(")
    let noise = Regex(@"Multipath\.Physics\.| : System\.(Collections\.IStructural|IComparable|IEquatable).*")
    let text = ApiGenerator.GeneratePublicApi(assembly, ApiGeneratorOptions(IncludeAssemblyAttributes = false))
    let lines = text.ReplaceLineEndings("\n").Split '\n' |> Array.filter (generated.IsMatch >> not)
    String.Join('\n', lines |> Array.map (fun line -> noise.Replace(line, ""))) + "\n"

let private physics = lazy (listing typeof<Surface>.Assembly)

/// Each line of a listing, with the names of the types that it stands in.
let private members (text: string) =
    let owners = Array.create 16 ""
    [ for line in text.Split '\n' do
          let depth = (line.Length - line.TrimStart().Length) / 4
          if Regex.IsMatch(line, @"\w") then
              owners[depth] <- line.Trim()
              String.Join(" / ", [ for level in 0..depth -> owners[level] ]) ]

let private listings =
    [ for name, current in
          [ "Multipath.Physics", physics; "Multipath.Simulation", lazy (listing typeof<Scenario>.Assembly) ] do
          test $"the public API is the one listed, in {name.Replace('.', ' ')}" {
              if not (File.Exists(stored name)) || current.Value <> File.ReadAllText(stored name) then
                  let received = Path.Combine(Path.GetTempPath(), name + ".txt")
                  File.WriteAllText(received, current.Value)
                  failtest $"If the change only adds, copy {received} over {stored name}"
          }
          test $"everything that was released is still there, in {name.Replace('.', ' ')}" {
              let released = members (File.ReadAllText(stored $"Released.{name}"))
              Expect.isGreaterThan released.Length 400 "the released members"
              let lost = List.except (members current.Value) released
              Expect.isEmpty lost $"members removed or changed: {String.Join('\n', lost)}"
          } ]

/// The shell's folders. Each may use those after it, and never those before.
let private layers =
    [ "Commands"; "Output"; "Studies"; "Runs"; "Propagation"; "Terrain"; "Formats"; "Model"; "Common" ]

let private arrows =
    test "a folder of the shell uses only those under it" {
        let shell = ArchLoader().LoadAssemblies(typeof<Scenario>.Assembly).Build()
        let pattern (names: string list) =
            $"""^Multipath\.Simulation\.({String.Join('|', names)})(\.|$)"""
        let folders =
            Directory.GetDirectories(Path.Combine(root, "src/Host.CSharp"))
            |> Seq.map Path.GetFileName
            |> Seq.except [ "bin"; "obj" ]
        Expect.equal (Set folders) (Set layers) "the folders"
        for layer in layers do
            for file in
                Directory.GetFiles(Path.Combine(root, "src/Host.CSharp", layer), "*.cs", SearchOption.AllDirectories) do
                Expect.stringContains (File.ReadAllText file) $"namespace Multipath.Simulation.{layer}" file
        let offences (user: string) (used: string list) =
            ArchRuleDefinition
                .Types()
                .That()
                .ResideInNamespaceMatching(pattern [ user ])
                .Should()
                .NotDependOnAnyTypesThat()
                .ResideInNamespaceMatching(pattern used)
                .Evaluate(shell)
            |> Seq.filter (fun result -> not result.Passed)
            |> Seq.map _.Description
        for i in 1 .. layers.Length - 1 do
            Expect.isEmpty
                (offences layers[i] layers[.. i - 1])
                $"""{String.Join('\n', offences layers[i] layers[.. i - 1])}"""
        Expect.isNonEmpty (offences "Runs" [ "Terrain" ]) "the rule sees a use that exists"
    }

let private fromPrograms =
    let small = [ "terrain.extent_m=600"; "transmitter.antenna={diameter_m=1}" ]
    let built (frequency: float) =
        Scenario(
            Radio = Radio frequency,
            Terrain = SyntheticTerrain(SyntheticShape.Plane, Extent = 600.0, Spacing = 50.0),
            Surface = GroundSurface(Type = SurfaceType.Uniform),
            Transmitter = RadioTerminal(Site(-86.0, 2.0, 5.0), Antenna = AntennaMount(DishAntenna 1.0)),
            Receiver = RadioTerminal(InSky(Collections.Immutable.ImmutableArray.Create(SkyDirection(27.0, 6.0))))
        )
    [ test "a scenario that a program builds gives what its file does, at any frequency" {
          for frequency in [ 1e9; 8.4e9 ] do
              let folder = scratch "results"
              ResultFiles.Write(Simulator.Run(built frequency), folder) |> ignore
              Expect.equal (table folder "epochs.csv") (run plane ($"link.frequency_hz={frequency}" :: small)) "epochs"
              Expect.stringContains
                  (File.ReadAllText(Path.Combine(folder, "summary.json")))
                  "\"diameter\": 1"
                  "the record"
      }
      test "a program's bad value is refused with its range" {
          let error = Expect.throwsC (fun () -> Simulator.Run(built -1.0) |> ignore) id
          Expect.isTrue (error :? InputException && error.Message.Contains "link.frequency_hz is -1") error.Message
      }
      test "a run reports its progress, and stops when it is cancelled" {
          use source = new CancellationTokenSource()
          let shares = ResizeArray<float>()
          let progress =
              { new IProgress<float> with
                  member _.Report share =
                      shares.Add share
                      if share >= 0.5 then
                          source.Cancel() }
          let scenario = ScenarioFile.Load(plane, "receiver.elevation_deg=[10, 20, 30, 40]" :: small)
          Expect.throwsT<OperationCanceledException>
              (fun () ->
                  Simulator.Run(scenario, RunOptions(Threads = 1, Progress = progress, Cancellation = source.Token))
                  |> ignore)
              "cancelled"
          Expect.sequenceEqual shares [ 0.25; 0.5 ] "progress"
      } ]

[<Tests>]
let tests = testList "api" (arrows :: listings @ fromPrograms)
