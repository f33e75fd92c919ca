using System.Text.Json;

namespace Multipath.Simulation.Common;

/// <summary>The members of an enumeration as users write them: KnifeEdge is knife-edge.</summary>
internal static class Names
{
    public static string Of<T>(T member)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(member.ToString());

    public static string[] All<T>()
        where T : struct, Enum => Array.ConvertAll(Enum.GetValues<T>(), Of);

    /// <summary>The member that a user's text names. <paramref name="where"/> starts the message if it names none.</summary>
    public static T Parse<T>(string text, string where)
        where T : struct, Enum
    {
        var names = All<T>();
        return Enum.GetValues<T>()[Array.IndexOf(names, Values.Choice(text, names, where))];
    }
}
