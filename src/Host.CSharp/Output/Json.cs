using System.Collections;
using System.Reflection;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Multipath.Simulation.Output;

/// <summary>
/// Writes anonymous objects, dictionaries and lists as JSON. A number that is not finite becomes null, and a property
/// that is null is left out. The general serializer would add its start-up time to every run.
/// </summary>
internal static class Json
{
    public static string Indented(object value) =>
        Text(
            value,
            new JsonWriterOptions
            {
                Indented = true,
                NewLine = "\n",
                Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            }
        ) + "\n";

    /// <summary>JSON that is safe inside a script element: angle brackets and ampersands are escaped.</summary>
    public static string ForScript(object value) => Text(value, default);

    /// <summary>Dotted keys as nested objects.</summary>
    public static OrderedDictionary<string, object> Nest(IEnumerable<KeyValuePair<string, object>> pairs) =>
        new(
            pairs
                .GroupBy(pair => pair.Key.Split('.')[0])
                .Select(group =>
                    KeyValuePair.Create(
                        group.Key,
                        group.First().Key == group.Key
                            ? group.First().Value
                            : Nest(group.Select(pair => KeyValuePair.Create(pair.Key[(group.Key.Length + 1)..], pair.Value)))
                    )
                )
        );

    private static string Text(object value, JsonWriterOptions options)
    {
        using var buffer = new MemoryStream();
        using (var writer = new Utf8JsonWriter(buffer, options))
            Write(writer, value);
        return Encoding.UTF8.GetString(buffer.GetBuffer(), 0, (int)buffer.Length);
    }

    private static void Write(Utf8JsonWriter writer, object? value)
    {
        switch (value)
        {
            case null
            or double.NaN
            or double.PositiveInfinity
            or double.NegativeInfinity
            or float.NaN
            or float.PositiveInfinity
            or float.NegativeInfinity:
                writer.WriteNullValue();
                break;
            case string text:
                writer.WriteStringValue(text);
                break;
            case bool flag:
                writer.WriteBooleanValue(flag);
                break;
            case float number:
                writer.WriteNumberValue(number);
                break;
            case double or int or long:
                writer.WriteNumberValue(Convert.ToDouble(value));
                break;
            case JsonElement element:
                element.WriteTo(writer);
                break;
            case IDictionary pairs:
                WriteObject(writer, pairs.Keys.Cast<string>().Select(key => (key, pairs[key])));
                break;
            case IEnumerable items:
                writer.WriteStartArray();
                foreach (var item in items)
                    Write(writer, item);
                writer.WriteEndArray();
                break;
            default:
                WriteObject(writer, value.GetType().GetProperties().Select(property => (property.Name, Read(property, value))));
                break;
        }
    }

    /// <summary>An anonymous type's property is read from its field, since each getter would have to be compiled first.</summary>
    private static object? Read(PropertyInfo property, object owner) =>
        owner.GetType().GetField($"<{property.Name}>i__Field", BindingFlags.Instance | BindingFlags.NonPublic) is { } field
            ? field.GetValue(owner)
            : property.GetValue(owner);

    private static void WriteObject(Utf8JsonWriter writer, IEnumerable<(string Name, object? Value)> members)
    {
        writer.WriteStartObject();
        foreach (var (name, member) in members.Where(member => member.Value is not null))
        {
            writer.WritePropertyName(name);
            Write(writer, member);
        }
        writer.WriteEndObject();
    }
}
