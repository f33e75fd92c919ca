using Multipath.Simulation.Formats.Ephemerides;

namespace Multipath.Simulation.Commands.Inspection;

/// <summary>What inspect says of a SPICE kernel or an OEM.</summary>
internal static class OrbitFacts
{
    /// <summary>The facts of a file that starts with the given text; null if it is no kernel or OEM.</summary>
    public static IEnumerable<string>? Describe(string path, string start, WarningLog warnings) =>
        Daf.Recognises(start) || KernelPool.Recognises(start) ? DescribeKernel(new Ephemeris([path], warnings))
        : Oem.Recognises(start) ? DescribeOem(path, warnings)
        : null;

    private static IEnumerable<string> DescribeOem(string path, WarningLog warnings)
    {
        var oem = new Oem(path, new Ephemeris([], warnings));
        return
        [
            "format: CCSDS OEM",
            $"covers: {oem.Coverage}",
            .. oem
                .Parts.Take(20)
                .Select(part =>
                    $"segment: {part.Name}, {part.Times.Count} states about body {part.Centre} in {part.FrameName}, {(part.Hermite ? "Hermite" : "Lagrange")} through {part.Points}"
                ),
        ];
    }

    private static IEnumerable<string> DescribeKernel(Ephemeris kernel)
    {
        var binary = kernel.Positions.Targets.Any() ? kernel.Positions : kernel.Orientations;
        if (!binary.Targets.Any())
        {
            string[] names = [.. kernel.Pool.Names];
            string Listed(IEnumerable<string> items) => string.Join(", ", items.Take(40).DefaultIfEmpty("none"));
            return
            [
                "format: SPICE text kernel",
                $"variables: {names.Length}",
                $"leap_seconds: {(kernel.Pool.Has("DELTET/DELTA_AT") ? $"{kernel.LeapSeconds.Length}, to TAI - UTC = {kernel.LeapSeconds[^1].Offset} s from {Times.Text(kernel.LeapSeconds[^1].From)}" : "none")}",
                $"frames: {Listed(names.Where(name => name.StartsWith("FRAME_", StringComparison.Ordinal) && name.EndsWith("_NAME", StringComparison.Ordinal)).Select(kernel.Pool.Text))}",
                $"rotation_models: {Listed(Body.All.Where(body => kernel.Pool.Has($"BODY{body.NaifId}_PM")).Select(body => body.Name))}",
            ];
        }
        var file = binary.Of(binary.Targets.First()).First().File;
        return
        [
            $"format: SPICE {(file.IsOrientation ? "binary PCK" : "SPK")}, {(file.BigEndian ? "big" : "little")}-endian",
            .. binary.Targets.Select(target =>
            {
                var segment = binary.Of(target).First();
                // Evaluating a segment shows that its records fit its type.
                if (segment.IsSupported)
                    segment.Evaluate(segment.Start);
                return $"{(file.IsOrientation ? $"frame class {target}" : $"body {target} from {segment.Centre}")}: type {segment.Type}{(segment.IsSupported ? "" : " (not supported)")}, frame {segment.Frame}, {binary.Describe(target)}";
            }),
        ];
    }
}
