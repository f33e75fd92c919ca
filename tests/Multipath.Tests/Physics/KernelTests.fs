/// Each vector kernel against its scalar twin, and the facet formulas against their definitions.
module Multipath.Tests.KernelTests

open System
open System.Numerics
open Expecto
open FsCheck.FSharp
open Multipath.Physics

let private count = 2 * Vector<float>.Count

let private anyAntenna (toward: Vec3) =
    gen {
        let! jones =
            Gen.elements
                [ Jones.RightCircular; Jones.Vertical; Jones.Horizontal; Jones.LeftCircular.WithAxialRatio 2.0<dB> ]
        let! pattern = Gen.elements [ Pattern.Isotropic; Pattern.Dipole; Pattern.Patch 5.0; Pattern.Dish(10.0, 2.0) ]
        let antenna = Antennas.upright pattern jones Vec3.UnitZ
        return if pattern.IsIsotropic || pattern.IsDipole then antenna else Antennas.point toward toward antenna
    }

let private anyLink =
    gen {
        let! elevation, range, frequency =
            Gen.zip3 (uniform 4.0 60.0) (Gen.elements [ 900.0; 1e5; 3.8e8 ]) (logUniform 4e8 3e10)
        let toward = Horizon.direction 20.0<deg> (elevation * 1.0<deg>)
        let! sending, receiving = Gen.zip (anyAntenna toward) (anyAntenna -toward)
        let! moving, other = Gen.zip anyDirection anyDirection
        let transmitter = { Position = vec 0.0 0.0 20.0; Velocity = moving; Antenna = sending }
        return
            Link(
                frequency * 1.0<Hz>,
                transmitter,
                { Position = transmitter.Position + toward * range; Velocity = other * 100.0; Antenna = receiving },
                300.0<m>
            )
    }

/// Gently tilted triangles that face both ends.
let private anyFacets =
    gen {
        let! x, y, size = Gen.zip3 (uniform -60.0 60.0) (uniform -60.0 200.0) (logUniform 0.02 0.6)
        let! tilt = anyDirection
        let at dx dy =
            vec (x + size * dx) (y + size * dy) (0.03 * size * (tilt.X * dx + tilt.Y * dy))
        return { A = at 0.0 0.0; B = at 1.0 (0.3 * tilt.Z); C = at (0.4 * tilt.Z) 1.0 }
    }
    |> Gen.arrayOfLength count

let private anyGround =
    gen {
        let! ks, slope = Gen.zip (logUniform 0.05 200.0) (uniform 0.05 0.9)
        let! medium, correlation = Gen.zip anyMaterial (Gen.elements [ Correlation.Gaussian; Correlation.Exponential ])
        return surface ks (2.0 * ks / slope) correlation medium
    }

let private results () = RayColumns(3 * count, false)

let private corners (facets: Triangle[]) =
    let batch = FacetBatch count
    facets |> Array.iteri (fun row t -> batch.Put(row, t, vec 1.0 0.9 0.8, 2.0))
    batch

let private patches (facets: Triangle[]) =
    let batch = PatchBatch count
    facets |> Array.iteri (fun row t -> batch.Put(row, t.Centroid(), t.AreaVector()))
    batch

let private seriesModels =
    [ QuasiGo.model
      QuasiGo.create SlopeFactor.Bound
      QuasiGo.create SlopeFactor.Exact
      QuasiGo.create SlopeFactor.Correlated ]

/// Ground of one scale with conserving shadowing, or of two, bare or rocky, with any that has a vector path.
let private anyRoughGround =
    let oneScale =
        Gen.zip anyGround (Gen.elements [ QuasiGo.model; Kirchhoff.model ])
        |> Gen.filter (fun (ground, model) -> model.Refusal ground = "")
        |> Gen.map (fun (ground, model) -> RoughGround(ground, model, Shadowing.Conserving))
    let twoScales =
        gen {
            let! ks = Gen.frequency [ 9, logUniform 0.2 800.0; 1, Gen.constant 0.0 ]
            let! slope = logUniform 0.02 0.4
            let! smallKs = logUniform 0.02 6.0
            let! medium = anyDielectric
            let! shadowing = Gen.elements [ Shadowing.Conserving; Shadowing.Smith; Shadowing.None ]
            let large = surface ks (2.0 * max ks 0.2 / slope) Correlation.Gaussian medium
            let! abundance = Gen.oneof [ Gen.constant 0.0; uniform 0.0 0.3 ]
            let! smallKl = Gen.elements [ 4.0 * smallKs; 16.0 * smallKs ]
            let rocks = RockLaw.create 46.0<1 / m> abundance
            return RoughGround(large, TwoScale(smallKs, smallKl), shadowing, smallKs, smallKl, rocks)
        }
    Gen.frequency [ 1, oneScale; 2, twoScales ]

[<Tests>]
let roughGround =
    testList
        "kernels of rough ground"
        [ law
              "the coherent kernel equals the scalar facet, with the complex factor"
              1e-5
              200
              (Gen.zip3 anyLink anyRoughGround anyFacets)
              (fun (link, ground, facets) ->
                  let found = results ()
                  FacetKernels(ground, Obliquity.Facet).Coherent(link, infinity, corners facets, count, found, 0)
                  facets
                  |> Array.mapi (fun i t ->
                      let sum =
                          [| i; count + i; 2 * count + i |]
                          |> total (fun row -> Complex(found.Real[row], found.Imaginary[row]))
                      let full = t.AreaVector().Length * link.Wavenumber / link.Via(t.A).R1
                      (sum - Facet.coherentOn Obliquity.Facet link ground t (vec 1.0 0.9 0.8)).Magnitude / full)
                  |> greatest)
          law
              "the conserving and two-scale kernels equal the scalar facet, in dB"
              0.05
              100
              (Gen.zip3 anyLink anyRoughGround anyFacets)
              (fun (link, ground, facets) ->
                  let found = results ()
                  let kernels = FacetKernels(ground, Obliquity.Facet)
                  Expect.isTrue kernels.IsVectorised "the vector path"
                  kernels.NonCoherent(link, patches facets, count, found, 0)
                  facets
                  |> Array.mapi (fun i t ->
                      let path = link.Via(t.Centroid())
                      let struct (_, g) = Facet.localGeometry (t.AreaVector().Unit()) path.Ki path.Ks
                      let holds = ground.Model.Validity(ground.Surface, g) |> Array.forall _.Holds
                      Expect.equal
                          found.PowerOutsideValidity[i]
                          (if holds then 0.0 else found.Power[i])
                          "power outside validity"
                      let expected = Facet.nonCoherentOn link ground (t.Centroid()) (t.AreaVector())
                      abs (decibels ((found.Power[i] + 1e-14) / (expected + 1e-14))))
                  |> greatest)
          test "two scales straight under the antenna take the scalar path" {
              let link = anyLink |> Gen.sampleWithSeed (FsCheck.Rnd 3UL) 1 1 |> Array.head
              let ground = RoughGround(surface 5.0 200.0 Correlation.Gaussian soil, TwoScale(1.0, 4.0), Shadowing.Smith)
              let level = { A = vec -1.0 -1.0 0.0; B = vec 2.0 -1.0 0.0; C = vec -1.0 2.0 0.0 }
              let found = results ()
              FacetKernels(ground, Obliquity.Facet)
                  .NonCoherent(link, patches (Array.create count level), count, found, 0)
              let expected = Facet.nonCoherentOn link ground (level.Centroid()) (level.AreaVector())
              Expect.all found.Power[.. count - 1] (fun power -> power = expected) "the power of each"
          } ]

[<Tests>]
let tests =
    testList
        "kernels"
        [ law
              "the coherent kernel equals the scalar facet"
              1e-5
              300
              (Gen.zip3 anyLink anyGround anyFacets)
              (fun (link, ground, facets) ->
                  let found, smooth = results (), { ground with Ks = ground.Ks / 100.0 }
                  let obliquity =
                      if ground.Correlation = Correlation.Gaussian then Obliquity.Specular else Obliquity.Facet
                  FacetKernels(smooth, Kirchhoff.model, Shadowing.None, obliquity)
                      .Coherent(link, 120.0, corners facets, count, found, 0)
                  facets
                  |> Array.mapi (fun i t ->
                      let window corner = Refinement.window ((link.Via(corner).Excess - 2.0) / 120.0)
                      let expected f =
                          Facet.coherent
                              obliquity
                              link
                              smooth
                              t
                              (vec (f t.A * window t.A) (0.9 * f t.B * window t.B) (0.8 * f t.C * window t.C))
                      let doppler corner = link.RelativeDoppler(link.Via corner)
                      let full = t.AreaVector().Length * link.Wavenumber / link.Via(t.A).R1
                      let sum f =
                          [| i; count + i; 2 * count + i |]
                          |> total (fun row -> f row * Complex(found.Real[row], found.Imaginary[row]))
                      let rate =
                          (sum (fun row -> found.Doppler[row]) - expected doppler).Magnitude
                          / (100.0 * link.Wavenumber)
                      ((sum (fun _ -> 1.0) - expected (fun _ -> 1.0)).Magnitude + rate) / full)
                  |> greatest)
          law
              "the non-coherent kernel equals the scalar facet, in dB"
              0.05
              300
              (Gen.zip3
                  (Gen.zip3 anyLink anyGround anyFacets)
                  (Gen.elements [ Shadowing.None; Shadowing.Smith; Shadowing.S2 ])
                  (Gen.elements seriesModels))
              (fun ((link, ground, facets), shadowing, quasiGo) ->
                  let model =
                      if ground.Correlation = Correlation.Gaussian && ground.Ks > 3.0 then quasiGo else Kirchhoff.model
                  let found = results ()
                  FacetKernels(ground, model, shadowing, Obliquity.Specular)
                      .NonCoherent(link, patches facets, count, found, 0)
                  let expected =
                      facets
                      |> Array.map (fun t ->
                          Facet.nonCoherent link model shadowing ground (t.Centroid()) (t.AreaVector()))
                  // Compared down to 1e-14 of the free-space power, for a patch of under a square metre.
                  facets
                  |> Array.mapi (fun i t ->
                      let path = link.Via(t.Centroid())
                      let struct (_, g) = Facet.localGeometry (t.AreaVector().Unit()) path.Ki path.Ks
                      let outside = if model.Validity(ground, g) |> Array.forall _.Holds then 0.0 else found.Power[i]
                      Expect.equal found.PowerOutsideValidity[i] outside "power outside validity"
                      near 1e-6 path.Excess found.Excess[i]
                      near 1e-6 (link.RelativeDoppler path) found.Doppler[i]
                      abs (decibels ((found.Power[i] + 1e-14) / (expected[i] + 1e-14))))
                  |> greatest)
          law
              "a sliding facet and its outline have the rate of the fixed facet's field"
              0.01
              100
              (Gen.zip3 anyLink anyFacets (Gen.elements [ true; false ]))
              (fun (given, facets, receiverOnGround) ->
                  let speed = if receiverOnGround then 0.01 else 1.0
                  let after (seconds: float) =
                      let moved (terminal: Terminal) (velocity: Vec3) =
                          { terminal with Position = terminal.Position + velocity * seconds; Velocity = velocity }
                      Link(
                          given.Wavenumber * Units.SpeedOfLight / Math.Tau * 1.0<Hz>,
                          moved given.Transmitter given.Transmitter.Velocity,
                          moved given.Receiver (given.Receiver.Velocity * speed),
                          300.0<m>
                      )
                  let link = after 0.0
                  let ground = surface 0.3 5.0 Correlation.Gaussian soil
                  let shrink (v: Vec3) =
                      facets[0].A + (v - facets[0].A).Unit() * (3.0 / link.Wavenumber)
                  let t = { facets[0] with B = shrink facets[0].B; C = shrink facets[0].C }
                  let kernels = FacetKernels(ground, Kirchhoff.model, Shadowing.None, Obliquity.Facet)
                  let sliding = SlidingKernels(kernels, Slide(link, receiverOnGround))
                  let inside = FacetBatch count
                  let outline = EdgeBatch(3 * count)
                  for row in 0 .. count - 1 do
                      inside.Put(row, t, vec 1.0 1.0 1.0, 0.0)
                      for side, (start, finish) in List.indexed [ t.A, t.B; t.B, t.C; t.C, t.A ] do
                          outline.Put(3 * row + side, start, finish, t.AreaVector().Unit(), 1.0, 1.0, 0.0)
                  let found = RayColumns(9 * count, true)
                  sliding.Facets(infinity, inside, count, found, 0)
                  sliding.Edges(infinity, outline, 3 * count, found, 3 * count)
                  // The fixed facet's rate, from 64 flat pieces, whose size goes as |q| and not as q·n.
                  let moment = 1e-3 / link.Wavenumber
                  let pieces = t.Quarters() |> Array.collect _.Quarters() |> Array.collect _.Quarters()
                  let field (seconds: float) = pieces |> total (Facet.coherentFlat (after seconds) ground)
                  let tilt =
                      link.Via(t.Centroid()) |> fun path -> (path.Ks - path.Ki).Unit().Dot(t.AreaVector().Unit())
                  let expected = (field moment - field -moment) * tilt / Complex(0.0, 2.0 * Math.Tau * moment)
                  let size = pieces |> Array.sumBy (fun piece -> (Facet.coherentFlat link ground piece).Magnitude)
                  (Rays.Of(found, 9 * count).TotalRate / float count - expected).Magnitude
                  / (size * link.Wavenumber / Math.Tau + 1e-30))
          test "every model of the series' form takes the vector path" {
              let ground = surface 11.0 46.0 Correlation.Gaussian soil
              let vectorised model =
                  FacetKernels(ground, model, Shadowing.Smith, Obliquity.Facet).IsVectorised
              Expect.all (Kirchhoff.model :: seriesModels) vectorised "quasi-go with each slope factor, and kirchhoff"
              Expect.isFalse (vectorised ImprovedIem.model) "i2em has another form"
          }
          law
              "numbered columns give the same rays as named ones"
              0.0
              20
              (Gen.zip anyLink anyFacets)
              (fun (link, facets) ->
                  let kernels =
                      FacetKernels(
                          surface 1.0 9.0 Correlation.Gaussian soil,
                          Kirchhoff.model,
                          Shadowing.Smith,
                          Obliquity.Facet
                      )
                  let parts (v: Vec3) = [| v.X; v.Y; v.Z |]
                  let columns (row: Triangle -> Vec3[]) =
                      facets |> Array.map (row >> Array.collect parts) |> Array.transpose
                  let named = results ()
                  let numbered = Array.init 4 (fun _ -> Array.zeroCreate<float>(3 * count))
                  let difference () =
                      Array.map2 (Array.map2 (fun a b -> abs (a - b))) numbered (Rays.Of(named, count).Columns)
                      |> Array.concat
                      |> greatest
                  let cornerColumns = columns (fun t -> [| t.A; t.B; t.C; vec 1.0 0.9 0.8; vec 2.0 0.0 0.0 |])
                  kernels.Coherent(link, 120.0, corners facets, count, named, 0)
                  kernels.Coherent(link, 120.0, cornerColumns, count, numbered, 0)
                  let coherent = difference ()
                  kernels.NonCoherent(link, patches facets, count, named, 0)
                  kernels.NonCoherent(link, columns (fun t -> [| t.Centroid(); t.AreaVector() |]), count, numbered, 0)
                  coherent + difference ())
          test "the kernels allocate nothing for a facet" {
              let link, facets = Gen.zip anyLink anyFacets |> Gen.sampleWithSeed (FsCheck.Rnd 3UL) 1 1 |> Array.head
              let kernels, found =
                  FacetKernels(
                      surface 11.0 46.0 Correlation.Gaussian soil,
                      QuasiGo.model,
                      Shadowing.Smith,
                      Obliquity.Specular
                  ),
                  results ()
              let first, second = corners facets, patches facets
              let both () =
                  kernels.Coherent(link, 100.0, first, count, found, 0)
                  kernels.NonCoherent(link, second, count, found, 0)
              both ()
              let before = GC.GetAllocatedBytesForCurrentThread()
              for _ in 1..100 do
                  both ()
              Expect.equal ((GC.GetAllocatedBytesForCurrentThread() - before) / int64 (100 * count)) 0L "bytes a facet"
          }
          law
              "a small curved facet equals the paper's flat one"
              1e-2
              100
              (Gen.zip anyLink anyFacets)
              (fun (link, facets) ->
                  let t, ground = facets[0], surface 0.3 5.0 Correlation.Gaussian soil
                  let shrink (v: Vec3) = t.A + (v - t.A).Unit() * (1.0 / link.Wavenumber)
                  let small = { t with B = shrink t.B; C = shrink t.C }
                  (Facet.coherent Obliquity.Specular link ground small (vec 1.0 1.0 1.0)
                   / Facet.coherentFlat link ground small
                   - 1.0)
                      .Magnitude)
          law "the excess path keeps its precision at Earth's distance" 1e-12 100 anyDirection (fun d ->
              let antenna, point, range = Antennas.upright Pattern.Isotropic Jones.Vertical Vec3.UnitZ, d * 100.0, 4e8
              let at position =
                  { Position = position; Velocity = Vec3.Zero; Antenna = antenna }
              let series = 100.0 - point.X + (1e4 - point.X ** 2.0) / (2.0 * range) * (1.0 + point.X / range)
              abs (Link(2.2e9<Hz>, at Vec3.Zero, at (vec range 0.0 0.0), 100.0<m>).Via(point).Excess - series))
          law
              "a tilted facet scatters as a level one that is turned with its rays"
              1e-9
              200
              (Gen.zip3 (anglesUpTo 85.0) anyDirection (Gen.elements Models.all))
              (fun ((i, s, phi), turn, model) ->
                  let g, r, ground =
                      angles i s phi,
                      Rotation.Euler(3.0 * turn.X, turn.Y, 3.0 * turn.Z),
                      surface 1.0 6.0 Correlation.Gaussian soil
                  let along (v: Vec3) = ComplexVec3.Along(r.Apply v, Complex.One)
                  let tilted p e =
                      Facet.sigma0
                          model
                          Shadowing.None
                          ground
                          (r.Apply Vec3.UnitZ)
                          (r.Apply g.Ki)
                          (r.Apply g.Ks)
                          (along p)
                          (along e)
                  let level = model.Scatter(ground, g)
                  mismatch [ level.HH; level.VV ] [ tilted g.Hs g.Hi; tilted g.Vs g.Vi ]) ]
