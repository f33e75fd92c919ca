using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Multipath.Simulation.Propagation.Facets;

/// <summary>A box in single precision. The fourth numbers are zero.</summary>
internal readonly record struct Box(Vector4 Low, Vector4 High)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Box With(in Box other) => new(Vector4.MinNative(Low, other.Low), Vector4.MaxNative(High, other.High));
}

/// <summary>The boxes of a leaf of a <see cref="FacetTree"/>, whose facets each take a lane of a vector.</summary>
internal static class LeafBounds
{
    /// <summary>Testing this many facets costs about as much as testing the nodes that would part them.</summary>
    public const int MostFacets = 4;

    /// <summary>A box round the facets, and one round the directions into which they mirror the transmitter.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Of(ReadOnlySpan<LitFacet> facets, Vec3 transmitter, out Box ground, out Box mirrored)
    {
        // Lanes that have no facet repeat the last.
        ref readonly var first = ref facets[0];
        ref readonly var second = ref facets[Math.Min(1, facets.Length - 1)];
        ref readonly var third = ref facets[Math.Min(2, facets.Length - 1)];
        ref readonly var last = ref facets[^1];
        var normal = Lanes.Of(first.Normal, second.Normal, third.Normal, last.Normal);
        var a = Lanes.Of(first.Shape.A, second.Shape.A, third.Shape.A, last.Shape.A);
        var b = Lanes.Of(first.Shape.B, second.Shape.B, third.Shape.B, last.Shape.B);
        var c = Lanes.Of(first.Shape.C, second.Shape.C, third.Shape.C, last.Shape.C);
        ground = Around(a, b, c, Vector128<float>.Zero);

        // Near the antenna, a corner's place in single precision would not give its direction.
        a = Lanes.Of(first.Shape.A, second.Shape.A, third.Shape.A, last.Shape.A, transmitter).Mirrored(normal);
        b = Lanes.Of(first.Shape.B, second.Shape.B, third.Shape.B, last.Shape.B, transmitter).Mirrored(normal);
        c = Lanes.Of(first.Shape.C, second.Shape.C, third.Shape.C, last.Shape.C, transmitter).Mirrored(normal);
        var longestSquared = Vector128.MaxNative(a.SquaredTo(b), Vector128.MaxNative(b.SquaredTo(c), c.SquaredTo(a)));
        // The unit sphere bulges past the flat triangle of the corners' directions by less than this.
        mirrored = Around(a, b, c, 0.25f * longestSquared);
    }

    /// <summary>The least of four numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Least(Vector128<float> four)
    {
        var two = Vector128.MinNative(four, Vector128.Shuffle(four, Vector128.Create(2, 3, 0, 1)));
        return Vector128.MinNative(two, Vector128.Shuffle(two, Vector128.Create(1, 0, 3, 2))).ToScalar();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Box Around(in Lanes a, in Lanes b, in Lanes c, Vector128<float> margin) =>
        new(
            new Vector4(Least(a.X, b.X, c.X, margin), Least(a.Y, b.Y, c.Y, margin), Least(a.Z, b.Z, c.Z, margin), 0),
            -new Vector4(Least(-a.X, -b.X, -c.X, margin), Least(-a.Y, -b.Y, -c.Y, margin), Least(-a.Z, -b.Z, -c.Z, margin), 0)
        );

    /// <summary>The least of all the corners' numbers, each less its facet's margin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Least(Vector128<float> a, Vector128<float> b, Vector128<float> c, Vector128<float> margin) =>
        Least(Vector128.MinNative(a, Vector128.MinNative(b, c)) - margin);

    /// <summary>A vector for each facet.</summary>
    private readonly record struct Lanes(Vector128<float> X, Vector128<float> Y, Vector128<float> Z)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Lanes Of(in Vec3 p, in Vec3 q, in Vec3 r, in Vec3 s, Vec3 origin = default) =>
            new(From(p.X, q.X, r.X, s.X, origin.X), From(p.Y, q.Y, r.Y, s.Y, origin.Y), From(p.Z, q.Z, r.Z, s.Z, origin.Z));

        /// <summary>The unit vectors, mirrored in planes of some unit normals.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Lanes Mirrored(in Lanes normal)
        {
            var scale = Vector128<float>.One / Vector128.Sqrt(X * X + Y * Y + Z * Z);
            var twice = 2 * (X * normal.X + Y * normal.Y + Z * normal.Z);
            return new Lanes((X - twice * normal.X) * scale, (Y - twice * normal.Y) * scale, (Z - twice * normal.Z) * scale);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector128<float> SquaredTo(in Lanes other) =>
            (X - other.X) * (X - other.X) + (Y - other.Y) * (Y - other.Y) + (Z - other.Z) * (Z - other.Z);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector128<float> From(double p, double q, double r, double s, double origin) =>
            Vector128.Narrow(
                Vector128.Create(p, q) - Vector128.Create(origin),
                Vector128.Create(r, s) - Vector128.Create(origin)
            );
    }
}
