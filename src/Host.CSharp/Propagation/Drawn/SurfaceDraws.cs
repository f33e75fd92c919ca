using System.Numerics;
using Multipath.Simulation.Propagation.Waves;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Propagation.Drawn;

/// <summary>The drawn grounds of a link between two ends on the ground, with craters round both. Each is marched from the receiver.</summary>
internal sealed class SurfaceDraws(Perturbation[] draws) : IDrawnMarches
{
    public DrawnFields At(DrawnGround ground, LinkView view, Complex field, Link[] links)
    {
        var nominal = new Path(view.Scene, view.Link);
        var plain = nominal.March(ground, craters: null);
        var shadow = view.Setting(view.EdgeParameter()).Shadow;
        var drawn = Workers.Map(draws.Length, i =>
        {
            var path = draws[i].Displaces ? new Path(view.Scene, links[i]) : nominal;
            var isMoved = draws[i].Shift is not null;
            var shade = isMoved ? Ensemble.Shade(path.Edge, nominal.Edge) : 1;
            var change = Ensemble.Change(field, shadow, plain, path.March(ground, draws[i].Craters), shade);
            return (Change: change, Shade: shade, InView: isMoved ? path.Edge < 0 : view.Clearance >= 0);
        });
        return DrawnFields.Of(
            field,
            [.. drawn.Select(each => each.Change)],
            [.. drawn.Select(each => each.Shade)],
            [.. drawn.Select(each => each.InView)]
        );
    }

    /// <summary>The DEM's profile from a link's receiver to its transmitter.</summary>
    private sealed class Path
    {
        private readonly Link link;
        private readonly Radio radio;
        private readonly PathPlane plane;
        private readonly GroundProfile profile;
        private readonly double x;
        private readonly double z;
        private readonly double ceiling;

        public Path(Scene scene, Link link)
        {
            this.link = link;
            radio = scene.Scenario.Radio;
            var offset = link.Transmitter.Position - link.Receiver.Position;
            plane = PathPlane.Toward(link.Receiver.Position, link.Receiver.Antenna.Up, offset);
            x = offset.Dot(plane.Ahead);
            z = offset.Dot(plane.Up);
            var length = x + radio.Wavelength;
            profile = GroundProfile
                .Along(scene.Land, plane, scene.HeightOf(link.Receiver), radio.Wavelength, length)
                .CutAt(length);
            ceiling = RadialMarch.CeilingFor(link.Transmitter.Antenna, scene.HeightOf(link.Transmitter), radio.Wavelength);
            Edge = FresnelZone.Tightest(radio.Wavelength, profile.X, profile.Z, plane.Elevation(offset), link.Range);
        }

        /// <summary>ν of the ground that comes nearest to blocking it.</summary>
        public double Edge { get; }

        public Complex March(DrawnGround ground, Seed? craters)
        {
            var (laid, lift) = ground.Lay(profile, plane, craters, farEnd: x);
            var from = new WaveEnd(link.Receiver.Antenna, receives: true);
            var to = new WaveEnd(link.Transmitter.Antenna, receives: false);
            var source = new WaveSource(radio.Frequency, 0, elevation => from.Sends(plane, elevation));
            var field = new SurfaceField(laid, source, IDrawnMarches.Effort, ceiling)
                .At(Math.Min(x, laid.End), z + lift, arriving => to.Takes(plane, arriving))
                .Field;
            return field.H + field.V;
        }
    }
}
