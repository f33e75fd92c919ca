using System.Xml;
using System.Xml.Linq;

namespace Multipath.Simulation.Formats.Dems;

/// <summary>Loads an XML label or sidecar, within the limits on size and depth.</summary>
internal static class LabelXml
{
    public static XDocument Load(string path)
    {
        var text = TextFile.Read(path, Limits.LabelBytes).TrimStart();
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit };
        try
        {
            using (var scan = XmlReader.Create(new StringReader(text), settings))
            {
                while (scan.Read())
                {
                    if (scan.Depth > Limits.Nesting)
                        throw Files.Damaged(path, $"its elements nest more than {Limits.Nesting} deep");
                }
            }
            using var reader = XmlReader.Create(new StringReader(text), settings);
            return XDocument.Load(reader);
        }
        catch (XmlException e)
        {
            throw Files.Damaged(path, $"it is not plain, well-formed XML at line {e.LineNumber}");
        }
    }
}
