using BitMiracle.LibTiff.Classic;

namespace Multipath.Sim.Terrain.Dems;

/// <summary>LibTiff's process-wide settings: it prints nothing, since callers report failures themselves.</summary>
internal sealed class LibTiff : TiffErrorHandler
{
    private static readonly Lazy<bool> Prepared = new(() => Tiff.SetErrorHandler(new LibTiff()) is null);

    public static void Prepare() => _ = Prepared.Value;

    public override void ErrorHandler(Tiff tif, string method, string format, params object[] args) { }

    public override void WarningHandler(Tiff tif, string method, string format, params object[] args) { }
}
