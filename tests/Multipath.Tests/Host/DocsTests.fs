/// The documents' commands and examples, and the library's public face.
module Multipath.Tests.DocsTests

open System
open System.IO
open System.Text.RegularExpressions
open System.Xml.Linq
open Expecto
open Multipath.Physics
open Multipath.Simulation.Model
open Multipath.Simulation.Formats.Scenarios

let private read (path: string) = File.ReadAllText(Path.Combine(root, path))

let private blocks (language: string) (page: string) =
    [ for block in Regex.Matches(read page, $"```{language}\n(.*?)```", RegexOptions.Singleline) ->
          block.Groups[1].Value ]

let private commands (page: string) =
    [ for block in blocks "sh" page do
          for line in block.Trim().Split '\n' -> line.Split ' ' |> List.ofArray |> List.tail ]

/// A command with its inputs taken from one folder and its results put in another.
let private placed (inputs: string) (outputs: string) (words: string list) =
    List.pairwise ("" :: words)
    |> List.map (fun (before, word) ->
        if before = "--out" || before = "--plot" then Path.Combine(outputs, word)
        elif word.EndsWith ".toml" || word.EndsWith ".LBL" then Path.Combine(inputs, word)
        else word)

let private smaller (scenario: string) =
    [ "terrain.extent_m=800"; "model.realizations=2"; "model.sampling=rows" ]
    @ match scenario with
      | "uncertainty.toml" -> [ "study.uncertainty.realizations=2"; "time.step=4d" ]
      | "site-map.toml" -> [ "study.map.rows=2"; "study.map.columns=2"; "time.step=4d" ]
      | "landing-ellipse.toml" -> [ "study.ellipse.spacing_m=300"; "time.step=4d" ]
      | "mast-site.toml" -> [ "study.map.rows=1"; "time.step=10m" ]
      | "mast-trade.toml"
      | "antenna-spacing.toml" -> [ "time.step=4d" ]
      | "both-ways.toml"
      | "two-antennas.toml" -> [ "time.step=1d" ]
      | "constellation.toml" -> [ "time.step=20m" ]
      | _ -> [ "time.step=2m" ]

let private examples =
    testList
        "example"
        [ for words in commands "docs/examples/README.md" do
              test (String.Join(' ', words).Replace('.', '_')) {
                  let outputs = Path.GetDirectoryName(scratch "x")
                  let isScenario = words[1].EndsWith ".toml"
                  let output =
                      succeed (
                          placed (Path.Combine(root, "docs/examples")) outputs words
                          @ (if isScenario then sets (smaller words[1]) else [])
                      )
                  let pages = Directory.GetFiles(outputs, "*.html", SearchOption.AllDirectories)
                  if words[0] = "run" then
                      Expect.exists
                          (csv (beside pages[0] "epochs.csv"))
                          (fun row ->
                              row["in_view"] = "1"
                              && Double.MaxNumber(row?coherent_dbw, row?noncoherent_dbw) < row?free_space_dbw + 3.0)
                          "an epoch in view, with a reflection"
                  elif words[0] = "study" || words[0] = "coverage" then
                      Expect.stringContains (rendered pages[0]) "margin" "the report"
                  else
                      Expect.isNonEmpty (records output) "rows"
                      Expect.hasLength pages (if List.contains "--plot" words then 1 else 0) "pages"
              } ]

let private documents =
    testList
        "document"
        [ test "the built-in example, and the lunar one that init writes, warn only that they are synthetic" {
              let folder, written = scratch "results", scratch "s.toml"
              let code, _, errors = cli [ "run"; "--out"; folder; "--set"; "model.realizations=0" ]
              Expect.equal (code, (csv (Path.Combine(folder, "epochs.csv"))).Length) (0, 92) "exit code and epochs"
              Expect.isTrue (errors.Contains "synthetic" && errors.Contains "terrain.dem") errors
              succeed [ "init"; written ] |> ignore
              Expect.equal (Regex.Count(errors, "warning:")) 1 errors
              let started = simulate written [ "model.realizations=0"; "model.sampling=rows" ]
              Expect.equal (warningCodes started) [ "synthetic" ] "warnings"
              Expect.equal
                  (started.Scenario.Surface.Type, started.Terrain.Facets)
                  (SurfaceType.Lunar, 720000)
                  "its ground"
          }
          test "the walk-through runs, on a level stand-in for its DEM" {
              let label =
                  pds3Label.Replace("= 41", "= 401").Replace("= 20 ", "= 200 ").Replace("SPIKE", "LEVEL")
                  |> write "LDEM_875S_5M.LBL"
              File.WriteAllBytes(beside label "LEVEL.IMG", Array.zeroCreate<byte>(2 * 401 * 401))
              File.Copy(label, beside label "LDEM_75S_240M.LBL")
              File.WriteAllText(
                  beside label "lander.toml",
                  (blocks "toml" "docs/walkthrough.md").Head.Replace("\"1h\"", "\"1d\"")
                  + "[model]\nrealizations = 2\nsampling = 'rows'\n"
              )
              for words in commands "docs/walkthrough.md" do
                  succeed (placed (beside label "") (beside label "") words) |> ignore
              Expect.isNonEmpty (csv (beside label "results/windows.csv")) "windows"
              Expect.stringContains
                  (File.ReadAllText(beside label "results/summary.json"))
                  "promised_rate_bps"
                  "summary"
              Expect.equal (FileInfo(beside label "fade.sigmf-data")).Length (8L * 600L * 100L) "bytes"
          }
          test "every key and column is described" {
              let reference = read "docs/scenario.md" + read "docs/studies.md"
              for key in Keys.Table do
                  let lines = reference.Split '\n' |> Array.filter _.Contains("`" + Array.last (key.Name.Split '.'))
                  Expect.isNonEmpty lines key.Name
                  let numbers (line: string) =
                      [ for found in Regex.Matches(line, @"\d[\d.]*\d(e\d+)?|\d") -> Double.TryParse found.Value |> snd ]
                  match key.Default with
                  | :? float as number ->
                      Expect.exists lines (numbers >> List.contains number) $"the default of {key.Name}"
                  | :? string as text -> Expect.exists lines _.Contains(text) $"the default of {key.Name}"
                  | _ -> ()
                  if key.Name <> "model.scattering" then
                      for choice in key.Choices do
                          Expect.stringContains reference $"`{choice}`" key.Name
              for column in Multipath.Simulation.Runs.EpochColumns.Header.Split ',' do
                  Expect.stringContains (read "docs/outputs.md") $"`{column}`" column
          }
          test "every warning's code is described" {
              let made = Regex(@"(?:\.Add|\.Note|\.Of|new(?: Doubt)?)\(\s*""([a-z]+(?:-[a-z]+)+)"",")
              let codes =
                  [ for file in
                        Directory.GetFiles(Path.Combine(root, "src/Host.CSharp"), "*.cs", SearchOption.AllDirectories) do
                        for found in made.Matches(File.ReadAllText file) -> found.Groups[1].Value ]
              Expect.isGreaterThan codes.Length 50 "the codes"
              for code in codes do
                  Expect.stringContains (read "docs/warnings.md") $"`{code}`" code
          }
          test "every link leads to a file and a heading" {
              for page in
                  Path.Combine(root, "README.md")
                  :: List.ofArray (Directory.GetFiles(Path.Combine(root, "docs"), "*.md", SearchOption.AllDirectories)) do
                  for link in Regex.Matches(File.ReadAllText page, @"\]\(([^)#]*)#?([^)]*)\)") do
                      let target = if link.Groups[1].Value = "" then page else beside page link.Groups[1].Value
                      let headings =
                          [ for line in File.ReadAllLines target do
                                if line.StartsWith '#' then
                                    Regex.Replace(line.ToLowerInvariant(), "[^a-z0-9 -]", "").Trim().Replace(' ', '-') ]
                      Expect.contains ("" :: headings) link.Groups[2].Value $"{page}: {link.Value}"
          } ]

let private library =
    let assembly = typeof<Surface>.Assembly
    testList
        "library"
        [ test "the C# example prints the worked values" {
              let output = program "dotnet" [ Path.Combine(AppContext.BaseDirectory, "Example.CSharp.dll") ]
              for expected in [ "HH -10.47 dB, VV -15.89 dB"; "ks < 3 (is 0.5): True"; "-19.98 dB" ] do
                  Expect.stringContains output expected "output"
              Expect.stringContains
                  (read "tests/Example.CSharp/Program.cs")
                  (blocks "csharp" "docs/library.md").Head
                  "the page quotes it"
          }
          test "the F# script prints the worked values" {
              let output =
                  program
                      "dotnet"
                      [ "fsi"; $"--lib:{AppContext.BaseDirectory}"; Path.Combine(root, "docs/examples/library.fsx") ]
              for expected in [ "aiem: HH -10.63 dB, VV -15.37 dB"; "6.02 dB" ] do
                  Expect.stringContains output expected "output"
              Expect.stringContains
                  (read "docs/examples/library.fsx")
                  (blocks "fsharp" "docs/library.md").Head
                  "the page quotes it"
          }
          test "the simulation example runs a scenario and a study, and the page quotes it" {
              let scenario = write "lander.toml" (planeText.Replace("rms_height_m = 0.25", "rms_height_m = 0"))
              let output =
                  program "dotnet" [ Path.Combine(AppContext.BaseDirectory, "Example.Simulation.dll"); scenario ]
              // Over a smooth plane, the margin is the depth of the two-ray fade.
              for height in [ 2.0; 4.0; 9.0 ] do
                  let turn = -2.0 * Math.Tau / wavelength * height * sin (radians 6.0)
                  let field = 1.0 + mirror "rhcp" (radians 6.0) * Numerics.Complex.FromPolarCoordinates(1.0, turn)
                  let printed = Regex.Match(output, $@"{height} m mast: (\S+) dB").Groups[1].Value
                  near 0.02 field.Magnitude (10.0 ** (-(float printed) / 20.0))
              Expect.stringContains
                  (read "tests/Example.Simulation/Program.cs")
                  (blocks "csharp" "docs/library.md").[1]
                  "the page quotes it"
          }
          test "everything public is documented" {
              let described =
                  XDocument.Load(Path.ChangeExtension(assembly.Location, ".xml")).Descendants(XName.Get "member")
                  |> Seq.map (fun item ->
                      Regex
                          .Replace(item.FirstAttribute.Value[2..], @"[(`].*?(?=\.[A-Z][^()]*$|$)|\(.*", "")
                          .ToLowerInvariant())
                  |> Set.ofSeq
              let flags =
                  Reflection.BindingFlags.Public
                  ||| Reflection.BindingFlags.Instance
                  ||| Reflection.BindingFlags.Static
                  ||| Reflection.BindingFlags.DeclaredOnly
              let generated (item: Reflection.MemberInfo) =
                  item.IsDefined(typeof<Runtime.CompilerServices.CompilerGeneratedAttribute>, false)
              let missing =
                  [ for owner in assembly.GetExportedTypes() do
                        if not owner.IsNested then
                            let name = owner.FullName.Split('`')[0]
                            name
                            if not (Reflection.FSharpType.IsUnion owner) then
                                for item in owner.GetMembers flags do
                                    if not (generated item || Regex.IsMatch(item.Name, "^(get_|value__|.ctor)")) then
                                        $"{name}.{item.Name}" ]
                  |> List.filter (fun name -> not (described.Contains(name.ToLowerInvariant())))
              Expect.isEmpty missing $"undocumented: {String.Join(' ', missing)}"
          } ]

[<Tests>]
let tests = testList "docs" [ examples; documents; library ]
