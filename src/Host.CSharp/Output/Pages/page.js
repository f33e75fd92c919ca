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
const drawn = page.figures.map((figure, i) => {
    for (const trace of figure.data) {
        for (const key of ["x", "y", "z"]) {
            if (typeof trace[key] === "string") trace[key] = page.shared[trace[key]];
        }
    }
    // A map keeps its shape, so on a narrow screen it needs less height.
    if (figure.layout.yaxis?.scaleanchor && figure.layout.margin) {
        const { l = 0, r = 0, t = 0, b = 0 } = figure.layout.margin;
        const width = document.getElementById(`figure${i}`).clientWidth;
        figure.layout.height = Math.min(figure.layout.height, width - l - r + t + b);
    }
    const config = { responsive: true, displaylogo: false };
    return Plotly.newPlot(`figure${i}`, figure.data, { template, ...figure.layout }, config);
});
Promise.all(drawn).then(() => { document.body.dataset.drawn = drawn.length; });
