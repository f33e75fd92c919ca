namespace Multipath.Simulation.Formats.Ephemerides;

/// <summary>One way of storing a path. It may be asked from several threads at once.</summary>
internal interface IStateSource
{
    /// <summary>Where its times leave a hole that is not interpolated across.</summary>
    IEnumerable<Interval> Gaps => [];

    /// <summary>Three values and their rates a second: kilometres for a body, Euler angles in radians for a frame.</summary>
    State At(double et);
}
