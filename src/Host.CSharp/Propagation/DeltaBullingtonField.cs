namespace Multipath.Simulation.Propagation;

/// <summary>The delta-Bullington loss of ITU-R P.452 on the direct ray, for two ends on the ground.</summary>
internal sealed class DeltaBullingtonField(Scenario scenario, Material medium) : FacetField(scenario)
{
    /// <summary>The method divides by the distance to each end, so ground within this many metres of one is left out.</summary>
    private const double Foot = 0.01;

    /// <summary>A radius in kilometres that stands for a plane.</summary>
    private const double NoCurvature = 1e12;

    public override bool HoldsBehindSkyline => true;

    public override SteadyField At(LinkView view)
    {
        var factor = Math.Sqrt(Units.Ratio(-Loss(view)));
        var status = DirectRay.Status(view.Clearance, isWeakened: factor != 1);
        // A loss already holds the reflection from the ground under the path.
        var reflections =
            status == PathStatus.Clear
                ? view.Echo.Coherent
                : Reflections.Beyond(view.Echo.Coherent, Reflections.Resolution * Scenario.Radio.Wavelength);
        return new SteadyField(factor, reflections, status);
    }

    private double Loss(LinkView view)
    {
        var first = view.Link.Transmitter;
        var second = view.Link.Receiver;
        var frame = view.Land.Frame;
        var firstFoot = first.Position - first.Antenna.Up * view.Scene.HeightOf(first);
        var secondFoot = second.Position - second.Antenna.Up * view.Scene.HeightOf(second);
        var length = frame.Along(firstFoot, secondFoot);
        if (length < 10 * Foot)
            return 0;

        // Two triangles share each crossing, so points within a millimetre are one.
        var profile = view
            .Land.Slice(first.Position, first.Antenna.Up, view.Link.Direction)
            .Select(point => first.Position + point)
            .Select(point => (Along: frame.Along(firstFoot, point), Height: frame.Height(point)))
            .Where(point => point.Along > Foot && point.Along < length - Foot)
            .Order()
            .DistinctBy(point => Math.Round(point.Along, 3))
            .Prepend((Along: 0.0, Height: frame.Height(firstFoot)))
            .Append((Along: length, Height: frame.Height(secondFoot)))
            .ToArray();
        double[] heights = [.. profile.Select(point => point.Height)];
        var path = new TerrainPath(
            distancesKm: [.. profile.Select(point => point.Along / 1000)],
            heights,
            obstacles: heights,
            frame.Height(first.Position),
            frame.Height(second.Position),
            radiusKm: frame.IsFlat ? NoCurvature : frame.Map.Shape.Radius / 1000
        );
        return DirectRay.BullingtonLoss(
            path,
            medium,
            first.Antenna.Polarization,
            second.Antenna.Polarization,
            Scenario.Radio.Frequency
        );
    }
}
