using System.Collections;

namespace Multipath.Simulation.Formats.Patterns;

/// <summary>The different angles along one axis of a pattern, in the same small memory however many there are.</summary>
/// <param name="mostDegrees">The greatest angle that can be added.</param>
internal sealed class AngleSet(int mostDegrees)
{
    /// <summary>Angles are told apart to a ten-thousandth of a degree: finer than any beam, and coarser than a sum's rounding.</summary>
    public const int StepsPerDegree = 10_000;

    private readonly BitArray present = new(mostDegrees * StepsPerDegree + 1);

    public int Count { get; private set; }

    public static int Steps(double degrees) => (int)Math.Round(degrees * StepsPerDegree);

    public static double Degrees(int steps) => (double)steps / StepsPerDegree;

    /// <summary>Adds an angle, and says whether it is new.</summary>
    public bool Add(int steps)
    {
        if (present[steps])
            return false;
        present[steps] = true;
        Count++;
        return true;
    }

    /// <summary>The angles in steps, rising.</summary>
    public int[] Sorted()
    {
        var words = new int[(present.Length + 31) / 32];
        present.CopyTo(words, 0);
        var sorted = new int[Count];
        var found = 0;
        for (var word = 0; word < words.Length; word++)
        {
            // Each turn takes the word's lowest bit.
            for (var bits = words[word]; bits != 0; bits &= bits - 1)
                sorted[found++] = 32 * word + int.TrailingZeroCount(bits);
        }
        return sorted;
    }
}
