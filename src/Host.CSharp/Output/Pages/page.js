// Draws each figure from the page's data. A trace's x, y or z may name an array that several traces share.
const page = JSON.parse(document.getElementById("data").textContent);
const axis = { gridcolor: "#e6eaee", zeroline: false, automargin: true, exponentformat: "SI" };
const template = {
    layout: {
        font: { family: "system-ui, sans-serif", size: 13 },
        colorway: ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#999999"],
        margin: { l: 60, r: 30, t: 44, b: 44 },
        title: { x: 0, xref: "paper", font: { size: 15 } },
        legend: { orientation: "h", y: 1, yanchor: "bottom", x: 1, xanchor: "right" },
        modebar: { orientation: "v", remove: ["select", "lasso", "zoomin", "zoomout", "autoscale"] },
        xaxis: axis,
        yaxis: axis,
    },
};
// A map keeps its shape, so on a narrow screen it needs less height.
function sizeOf(layout, element) {
    const width = element.clientWidth;
    if (!layout.yaxis?.scaleanchor || !layout.margin) return { width, height: layout.height };
    const { l = 0, r = 0, t = 0, b = 0 } = layout.margin;
    return { width, height: Math.min(layout.height, width - l - r + t + b) };
}

const drawn = page.figures.map(async (figure, i) => {
    for (const trace of figure.data) {
        for (const key of ["x", "y", "z"]) {
            if (typeof trace[key] === "string") trace[key] = page.shared[trace[key]];
        }
    }
    const element = document.getElementById(`figure${i}`);
    const layout = { template, ...figure.layout, ...sizeOf(figure.layout, element) };
    await Plotly.newPlot(element, figure.data, layout, { displaylogo: false });
    new ResizeObserver(() => {
        if (element.clientWidth !== element.layout.width) Plotly.relayout(element, sizeOf(figure.layout, element));
    }).observe(element);
});
Promise.all(drawn).then(() => { document.body.dataset.drawn = drawn.length; });
