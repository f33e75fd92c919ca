namespace Multipath.Simulation.Runs.Scattering;

/// <summary>What to find for each case of the scatter command.</summary>
/// <param name="Shadowing">The shadowing to apply.</param>
/// <param name="SlantDeg">A slant angle from v, for a co- and a cross-polarised level.</param>
/// <param name="Averaged">Whether to add backscatter averaged over the antennas' angle.</param>
/// <param name="Coherent">Whether to add the coherent reflection and the smoothness criteria.</param>
internal sealed record ScatterRun(Shadowing Shadowing, double? SlantDeg, bool Averaged, bool Coherent)
{
    /// <summary>What is 250 dB under the co-polarised power is the rounding error of a term that vanishes.</summary>
    public const double RoundingFloor = 1e-25;

    /// <summary>Cases computed together: enough to keep the cores busy, and few enough that a long table starts at once.</summary>
    private const int Batch = 8192;

    /// <summary>Whether the coherent reflection is wanted, and the shadowing gives it a phase of its own.</summary>
    public bool CoherentPhases => Coherent && Shadowing == Shadowing.Conserving;

    /// <summary>Warns that some of the models have no HV for what is asked of them.</summary>
    public static void WarnOfBackscatterOnly(IEnumerable<Specimen> bistatic, WarningLog warnings)
    {
        string[] names = [.. bistatic.Where(each => each.Depolarises).Select(each => each.Name).Distinct()];
        if (names.Length > 0)
            warnings.Add(
                "hv-backscatter-only",
                $"HV and VH of {string.Join(", ", names)} are for backscatter alone, so other directions have only HH and VV. For single-scattering HV there, use spm or aiem."
            );
    }

    /// <summary>The results in order, computed as they are read. The warnings are given before it returns.</summary>
    public IEnumerable<ScatterResult> Results(ScatterCase[] cases, WarningLog warnings)
    {
        WarnOfBackscatterOnly(cases.Where(each => !each.Geometry.IsBackscatter).Select(each => each.Specimen), warnings);
        return cases
            .Zip(Grounds(cases), (each, ground) => (Case: each, Ground: ground))
            .Chunk(Batch)
            .SelectMany(batch => Workers.Map(batch.Length, i => Result(batch[i].Case, batch[i].Ground)));
    }

    private static double Level(GroundEcho echo, double? power) =>
        power > RoundingFloor * Math.Max(echo.OfSurface.HH, echo.OfSurface.VV)
            ? Math.Round(Units.Decibels(power.Value), 6)
            : double.NaN;

    private static double Level(GroundEcho echo, Jones receive, Jones transmit, Polarimetry needed = Polarimetry.Full) =>
        Level(echo, echo.Between(receive, transmit, needed));

    private static double[] Levels(GroundEcho echo) =>
        [
            Level(echo, Jones.Horizontal, Jones.Horizontal, Polarimetry.CoPolarPowers),
            Level(echo, Jones.Vertical, Jones.Vertical, Polarimetry.CoPolarPowers),
            Level(echo, Jones.Horizontal, Jones.Vertical, Polarimetry.LinearPowers),
            Level(echo, Jones.Vertical, Jones.Horizontal, Polarimetry.LinearPowers),
            Level(echo, Jones.RightCircular, Jones.RightCircular),
            Level(echo, Jones.LeftCircular, Jones.RightCircular),
        ];

    private static LinearPair Slanted(GroundEcho echo, double angle) =>
        new(Level(echo, Jones.Slant(angle), Jones.Slant(angle)), Level(echo, Jones.Slant(angle + 90), Jones.Slant(angle)));

    private static LinearPair Average(GroundEcho echo) => new(Level(echo, echo.Averaged(0)), Level(echo, echo.Averaged(90)));

    private static CoherentReflection Reflection(RoughGround ground, double cosine)
    {
        var factor = ground.CoherentFactor(cosine);
        var whole = ground.Surface.WithHeightOf(ground.Small);
        return new CoherentReflection(
            TangentPlane.MeanMirror(whole.Material, factor, cosine),
            factor,
            Validity.Rayleigh(whole, cosine),
            Validity.Fraunhofer(whole, cosine)
        );
    }

    /// <summary>The ground of each case. Equal surfaces share one, since its conserving weights take long to solve.</summary>
    private RoughGround[] Grounds(ScatterCase[] cases)
    {
        var known = new Dictionary<(string, Surface, (double, double), Rocks), RoughGround>();
        RoughGround Ground(Specimen specimen)
        {
            var key = (specimen.Name, specimen.Surface, specimen.Small, specimen.Rocks);
            if (!known.TryGetValue(key, out var ground))
                known[key] = ground = specimen.Ground(Shadowing);
            return ground;
        }
        var grounds = Array.ConvertAll(cases, each => Ground(each.Specimen));
        // Solve the surfaces side by side. Left to the cases, which come a surface at a time, all threads would wait for one.
        RoughGround[] distinct = [.. known.Values];
        Workers.For(distinct.Length, i => distinct[i].ShadowingFactor(1, 1));
        return grounds;
    }

    private ScatterResult Result(ScatterCase each, RoughGround ground)
    {
        var geometry = each.Geometry;
        var bare = each.Specimen.Model.Scatter(ground.Surface, geometry);
        var echo = ground.Echo(bare, geometry);
        var backward = each.ThetaI == each.ThetaS && Math.Abs(each.PhiS) == 180;
        return new ScatterResult(
            each,
            Levels(echo),
            [.. each.Specimen.Broken(geometry, bare), .. ground.CoherentValidity.Where(rule => !rule.Holds)],
            SlantDeg.HasValue ? Slanted(echo, SlantDeg.Value) : null,
            Averaged && backward ? Average(echo) : null,
            Coherent ? Reflection(ground, geometry.CosI) : null
        );
    }
}
