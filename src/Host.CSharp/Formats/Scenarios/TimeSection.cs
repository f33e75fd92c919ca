namespace Multipath.Simulation.Formats.Scenarios;

/// <summary>Reads a scenario's [time].</summary>
internal static class TimeSection
{
    /// <summary>The schedule; null if the epochs are a track's rows, or have no time.</summary>
    public static Schedule? Read(KeyReader read, string receiverKind, Location transmitter)
    {
        var track = transmitter as Track;
        var nothingMoves =
            transmitter is Site && (receiverKind == "sky" || (receiverKind == "surface" && !read.Has("time.start")));
        var followsTrack = track is not null && !read.Has("time.start") && !read.Has("time.stop") && !read.Has("time.step");
        if (nothingMoves || followsTrack)
            return null;

        var start = read.Time("time.start", track?.Times[0]);
        var stop = read.Time("time.stop", track?.Times[^1] ?? (read.Has("time.step") ? null : start));
        if (stop < start)
            throw read.Error(
                $"time.stop is {Times.Text(stop)}, which is before time.start, {Times.Text(start)}. Swap or correct them."
            );
        var step = read.Text("time.step", stop == start ? "1d" : null);
        var schedule = new Schedule(start, stop, Times.Duration(step, read.Where("time.step")));
        if (schedule.Count > Limits.Epochs)
            throw read.Error(
                $"time.step is {TextFile.Quote(step)}, which makes {schedule.Count:N0} epochs; the limit is {Limits.Epochs:N0}. Use a longer step or a shorter span, or the series command for a waveform."
            );
        return schedule;
    }
}
