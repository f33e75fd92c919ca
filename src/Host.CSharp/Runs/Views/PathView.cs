using System.Collections.Immutable;
using Multipath.Simulation.Propagation.Waves;

namespace Multipath.Simulation.Runs;

/// <summary>
/// The vertical plane between two fixed ends on the ground. Distances run level from the transmitter and heights are from
/// the ground at its foot, in metres, with the body's curve in them.
/// </summary>
/// <param name="Distances">The distances of the columns, from the transmitter to the receiver.</param>
/// <param name="Ground">The ground's height at each.</param>
/// <param name="Ray">The direct ray's height at each.</param>
/// <param name="FresnelRadius">The radius of the first Fresnel zone at each.</param>
/// <param name="Heights">The heights of the rows, rising.</param>
/// <param name="Field">
/// Row by row, the steady power there over that in free space, by the wave solver in this plane alone, whatever the
/// scenario's method. It is NaN under the ground and where the solver cannot follow, and zero for no signal.
/// </param>
public sealed record PathView(
    ImmutableArray<double> Distances,
    ImmutableArray<double> Ground,
    ImmutableArray<double> Ray,
    ImmutableArray<double> FresnelRadius,
    ImmutableArray<double> Heights,
    ImmutableArray<double> Field
)
{
    private const int Columns = 240;
    private const int Rows = 120;

    /// <summary>The picture reaches this share of its own height over the Fresnel zone and the highest ground.</summary>
    private const double Headroom = 0.25;

    internal static PathView Of(EpochSolver solver, Placement placement)
    {
        var link = placement.Link;
        var height = solver.Scene.Height;
        var wavelength = solver.Scenario.Radio.Wavelength;
        var plane = PathPlane.Toward(link.Transmitter.Position, link.Transmitter.Antenna.Up, link.Direction);
        var length = Math.Max(wavelength, link.Range * link.Direction.Dot(plane.Ahead));
        var slice = Terrain.GroundProfile.Along(solver.Land, plane, height, wavelength, length);
        var profile = new WaveProfile(slice.X, slice.Z, slice.Dems, solver.Scene.Grounds.ForWaves);

        double[] shares = [.. Enumerable.Range(0, Columns).Select(i => i / (Columns - 1.0))];
        var distances = Array.ConvertAll(shares, share => share * length);
        var ground = Array.ConvertAll(distances, profile.HeightAt);
        var ray = Array.ConvertAll(shares, share => share * link.Range * link.Direction.Dot(plane.Up));
        var radius = Array.ConvertAll(shares, share => FresnelZone.Radius(wavelength, link.Range, share * link.Range));
        var bottom = ground.Min();
        var span = (1 + Headroom) * (Math.Max(ground.Max(), ray.Zip(radius, (middle, half) => middle + half).Max()) - bottom);
        double[] heights = [.. Enumerable.Range(0, Rows).Select(row => bottom + span * (row + 0.5) / Rows)];

        // The picture is of the ground's doing, so its source has the antenna's polarisation and no beam.
        var plain = Antennas.Upright(Pattern.Isotropic, link.Transmitter.Antenna.Polarization, plane.Up);
        var march = new RadialMarch(solver.Scene, plane, new WaveEnd(plain, receives: false), height, length, span);
        double Power(int cell)
        {
            var column = cell % Columns;
            var z = heights[cell / Columns];
            if (column == 0 || z < ground[column])
                return double.NaN;
            var field = march.Field.At(Math.Min(distances[column], march.Ground.End), z);
            return field.Standing == WaveStanding.Doubtful ? double.NaN : WaveCoupling.Power(field.Field);
        }

        ImmutableArray<double> FromFoot(double[] values) => [.. values.Select(z => z + height)];
        return new PathView(
            [.. distances],
            FromFoot(ground),
            FromFoot(ray),
            [.. radius],
            FromFoot(heights),
            [.. Workers.Map(Rows * Columns, Power)]
        );
    }
}
