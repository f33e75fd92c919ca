using Multipath.Simulation.Runs.Scattering;

namespace Multipath.Simulation.Output.Scattering;

/// <summary>The columns that the scatter command writes.</summary>
/// <param name="Shadowing">The shadowing to apply.</param>
/// <param name="Slant">A slant angle in degrees from v, for a co- and a cross-polarised column.</param>
/// <param name="Averaged">Whether to add backscatter averaged over the antennas' angle.</param>
/// <param name="Coherent">Whether to add the coherent reflection and the smoothness criteria.</param>
internal sealed record ScatterTable(Shadowing Shadowing, double? Slant, bool Averaged, bool Coherent)
{
    public static readonly string[] Polarisations = ["hh", "vv", "hv", "vh", "rr", "lr"];

    /// <summary>σ⁰ in dB for each of <see cref="Polarisations"/>; not finite where the model gives none, or zero.</summary>
    public static double[] Levels(Sigma0 sigma) =>
        [
            .. new[]
            {
                sigma.HH,
                sigma.VV,
                sigma.HV,
                sigma.VH,
                sigma.Between(Jones.RightCircular, Jones.RightCircular),
                sigma.Between(Jones.LeftCircular, Jones.RightCircular),
            }.Select(power => Level(sigma, power)),
        ];

    public IEnumerable<string> Lines(ScatterCase[] cases) =>
        cases
            .Chunk(8192)
            .SelectMany(chunk => Workers.Map(chunk.Length, i => Line(chunk[i])))
            .Prepend(
                Csv.Line([
                    .. ScatterCase.Inputs,
                    .. Polarisations.Select(name => name + "_db"),
                    "valid",
                    .. Slant is null ? [] : (string[])["slant_co_db", "slant_cross_db"],
                    .. Averaged ? (string[])["aligned_db", "crossed_db"] : [],
                    .. Coherent ? (string[])["coherent_h_db", "coherent_v_db", "rayleigh_smooth", "fraunhofer_smooth"] : [],
                ])
            );

    /// <summary>What is 250 dB under the co-polarised power is the rounding error of a term that vanishes.</summary>
    private static double Level(Sigma0 sigma, double? power) =>
        power > 1e-25 * Math.Max(sigma.HH, sigma.VV) ? Math.Round(Units.Decibels(power.Value), 6) : double.NaN;

    private string Line(ScatterCase each)
    {
        var (sigma, surface, geometry) = (each.Scatter(Shadowing), each.Specimen.Surface, each.Geometry);
        List<object?> cells =
        [
            .. each.Cells(),
            .. Levels(sigma).Cast<object>(),
            Specimen.Verdict(each.Specimen.Model.Validity(surface, geometry)),
        ];
        if (Slant is { } angle)
            cells.AddRange(
                new[] { angle, angle + 90 }.Select(received =>
                    (object)Level(sigma, sigma.Between(Jones.Slant(received), Jones.Slant(angle)))
                )
            );
        var back = each.ThetaI == each.ThetaS && Math.Abs(each.PhiS) == 180;
        if (Averaged)
            cells.AddRange(back ? [Level(sigma, sigma.AlignedAverage), Level(sigma, sigma.CrossedAverage)] : [null, null]);
        if (Coherent)
        {
            var mirror = Fresnel.ReflectRough(surface.Material, surface.Ks, geometry.CosI);
            cells.AddRange([
                2 * Units.Decibels(mirror.Perpendicular.Magnitude),
                2 * Units.Decibels(mirror.Parallel.Magnitude),
                Specimen.Verdict([Validity.Rayleigh(surface, geometry.CosI)]),
                Specimen.Verdict([Validity.Fraunhofer(surface, geometry.CosI)]),
            ]);
        }
        return Csv.Line(cells);
    }
}
