using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Studies;

/// <summary>A square about the middle of a site map, anywhere in which a rover may be.</summary>
/// <param name="Size">Its side, in metres.</param>
/// <param name="Spacing">The metres between the places in it that are tried.</param>
public sealed record ServedArea(double Size, double Spacing)
{
    /// <summary>The case of a mast at one site, whose availability is the share of the area in which the link closes.</summary>
    internal CaseResult Served(Scenario scenario, SiteGrid grid, int cell)
    {
        var sites = grid.ToLattice();
        var middle = sites.Point(0.5 * (grid.Columns - 1), 0.5 * (grid.Rows - 1));
        bool IsWithin(Place place, double halfSide)
        {
            var point = sites.Map.Locate(place);
            var metres = sites.Map.Metres(sites.Middle);
            return Math.Abs(point.X - middle.X) * metres.X <= halfSide && Math.Abs(point.Y - middle.Y) * metres.Y <= halfSide;
        }

        // A coverage map is centred on the mast, so it is made wide enough to hold the whole area.
        var offset = Math.Max(
            Math.Abs(cell % grid.Columns - 0.5 * (grid.Columns - 1)),
            Math.Abs(cell / grid.Columns - 0.5 * (grid.Rows - 1))
        );
        var map = Simulator.Coverage(scenario, Size + 2 * Spacing * Math.Ceiling(offset * sites.Spacing / Spacing), Spacing);
        var cells = map.Layers.Lattice;
        double[] margins =
        [
            .. map
                .Layers.Bands.Single(band => band.Name == CoverageResult.Margin)
                .Values.Where(
                    (_, i) =>
                        IsWithin(cells.Map.PlaceAt(cells.Point(i % cells.Columns, i / cells.Columns)), Size / 2 + Spacing / 100)
                )
                .Select(margin => float.IsNaN(margin) ? double.NegativeInfinity : margin),
        ];
        var headline = Headline.Nothing with
        {
            Availability = margins.Average(margin => margin >= 0 ? 1.0 : 0),
            LinkMarginDb = OrderStatistics.At(margins, 1 - scenario.Radio.Availability),
        };
        return new CaseResult([], [], scenario.Radio.Availability, new CaseDetail(headline, [.. map.Warnings]));
    }
}
