namespace Multipath.Sim.Input;

/// <summary>Warnings that travel with a result, each kept once, in the order first given.</summary>
internal sealed class Notes
{
    private readonly List<string> items = [];

    public IReadOnlyList<string> All => items;

    public void Add(string note)
    {
        lock (items)
        {
            if (!items.Contains(note))
                items.Add(note);
        }
    }

    public void AddRange(IEnumerable<string> notes)
    {
        foreach (var note in notes)
            Add(note);
    }
}
