// Draws the charts that ingrade/ui/charts.py describes.
(() => {
  const COLOURS = ["#1b5e8a", "#a65c00", "#3b7a3b", "#7a4b9c", "#6b7280"];
  const RED = "#b3261e";
  const GREY = "#5b6470";
  const FONT = "12px system-ui, sans-serif";
  const drawn = new Map();

  const format = (value, decimals) =>
    value == null ? "–" : value.toLocaleString("en-US", {
      minimumFractionDigits: decimals, maximumFractionDigits: decimals,
    });

  function seriesOptions({ label, style, colour }, pane, place) {
    const stroke = COLOURS[colour % COLOURS.length];
    const hidden = { points: { show: false } };
    const stepped = uPlot.paths.stepped({ align: 1 });
    const bars = pane.series.filter((series) => series.style === "bars");
    const align = bars.length < 2 ? 0 : bars.indexOf(pane.series[place]) % 2 ? 1 : -1;
    const styles = {
      line: { stroke, width: 1.5, spanGaps: true, points: { size: 5, fill: stroke, space: 4 } },
      curve: { stroke, width: 2, spanGaps: true, ...hidden },
      steps: { stroke, width: 2, spanGaps: true, paths: stepped, ...hidden },
      points: { stroke, paths: () => null, points: { show: true, size: 4, fill: stroke } },
      mark: { stroke, paths: () => null, points: { show: true, size: 10, width: 2, fill: "#fff" } },
      bars: {
        stroke, fill: stroke, width: 0, ...hidden,
        paths: uPlot.paths.bars({ size: [align ? 0.4 : 0.8, 24, 1], align }),
      },
      limit: { stroke: RED, width: 1.5, dash: [7, 4], spanGaps: true, paths: stepped, ...hidden },
      guide: { stroke: GREY, width: 1, dash: [3, 4], spanGaps: true, paths: stepped, ...hidden },
      signal: { stroke: RED, paths: () => null, ...hidden },
    };
    return { label, value: (_, value) => format(value, pane.decimals), ...styles[style] };
  }

  // Crosses and end labels, so that colour is never the only sign.
  function annotate(plot, pane) {
    const { ctx, bbox } = plot;
    const ratio = devicePixelRatio;
    const taken = [];
    ctx.save();
    ctx.setLineDash([]);
    pane.series.forEach(({ label, style, values, ends_interval }, place) => {
      const y = (index) => plot.valToPos(values[index], "y", true);
      if (ends_interval) {
        ctx.fillStyle = GREY;
        pane.series[place - 1].values.forEach((from, index) => {
          if (from == null || values[index] == null) return;
          const x = plot.valToPos(plot.data[0][index], "x", true) - ratio / 2;
          ctx.fillRect(x, y(index), ratio, plot.valToPos(from, "y", true) - y(index));
        });
      }
      if (style === "signal") {
        ctx.strokeStyle = RED;
        ctx.lineWidth = 2 * ratio;
        ctx.beginPath();
        values.forEach((value, index) => {
          const x = plot.valToPos(plot.data[0][index], "x", true);
          if (value == null || x < bbox.left || x > bbox.left + bbox.width) return;
          for (const side of [-1, 1]) {
            ctx.moveTo(x - 4 * ratio, y(index) - side * 4 * ratio);
            ctx.lineTo(x + 4 * ratio, y(index) + side * 4 * ratio);
          }
        });
        ctx.stroke();
      } else if (style === "limit" || style === "guide") {
        const last = values.findLastIndex((value) => value != null);
        if (last < 0) return;
        // The last value runs on to the edge, so that even one point has its limit drawn.
        ctx.strokeStyle = style === "limit" ? RED : GREY;
        ctx.lineWidth = ratio;
        ctx.setLineDash([5 * ratio, 4 * ratio]);
        ctx.beginPath();
        ctx.moveTo(plot.valToPos(plot.data[0][last], "x", true), y(last));
        ctx.lineTo(bbox.left + bbox.width, y(last));
        ctx.stroke();
        ctx.setLineDash([]);
        let at = y(last);
        for (const other of taken) if (Math.abs(other - at) < 13 * ratio) at = other + 13 * ratio;
        taken.push(at);
        ctx.font = FONT.replace("12", 11 * ratio);
        ctx.fillStyle = style === "limit" ? RED : GREY;
        ctx.textAlign = "left";
        ctx.textBaseline = "middle";
        const text = `${label} ${format(values[last], pane.decimals)}`;
        ctx.fillText(text, bbox.left + bbox.width + 6 * ratio, at, 104 * ratio);
      }
    });
    ctx.restore();
  }

  function drawPane(box, chart, pane, isLast, key) {
    const figure = box.appendChild(document.createElement("figure"));
    const caption = figure.appendChild(document.createElement("figcaption"));
    caption.textContent = pane.title;
    const counted = chart.ticks.length > 0;
    const whole = [1, 2, 5].flatMap((a) => [0, 1, 2, 3, 4, 5, 6, 7].map((b) => a * 10 ** b));
    const incrs = whole.sort((a, b) => a - b);
    const axis = { font: FONT, labelFont: FONT, stroke: GREY, grid: { stroke: "#eceef0", width: 1 } };
    const hasLabels = chart.panes.some((p) => p.series.some((s) => /limit|guide/.test(s.style)));
    const plot = new uPlot({
      width: box.clientWidth,
      height: pane.height + (isLast ? 30 : 0),
      padding: [8, hasLabels ? 112 : 16, isLast ? 0 : 8, 0],
      cursor: { sync: { key }, y: false, drag: { x: false } },
      scales: {
        x: { time: false, ...(counted && { range: [-0.6, Math.max(chart.x.length, 8) - 0.4] }) },
        y: pane.log ? { distr: 3 } : pane.from_zero ? { range: (_, __, top) => [0, top * 1.15 || 1] } : {},
      },
      axes: [
        {
          ...axis,
          ...(isLast ? { size: 28, label: chart.x_label, labelSize: 16 } : { size: 0, ticks: { show: false } }),
          ...(counted && { incrs, space: 90 }),
          ...(chart.years && { incrs }),
          values: (_, xs) => xs.map((x) => (!isLast ? "" : counted ? chart.ticks[x] ?? "" : x.toLocaleString("en-US", { useGrouping: !chart.years }))),
        },
        {
          ...axis, size: 64, space: 24, ...(pane.decimals === 0 && !pane.log && { incrs }),
          // uPlot's own labels stop at three decimals, so 1.5005 would read 1.501.
          values: (_, ys) => ys.map((y) => y?.toLocaleString("en-US", { maximumFractionDigits: 8 }) ?? ""),
        },
      ],
      series: [
        { label: chart.x_label, value: (_, x, __, index) => chart.captions[index] ?? x?.toLocaleString("en-US") ?? "–" },
        ...pane.series.map((series, place) => seriesOptions(series, pane, place)),
      ],
      hooks: { draw: [(self) => annotate(self, pane)] },
    }, [chart.x, ...pane.series.map((series) => series.values)], figure);

    plot.root.querySelectorAll(".u-series").forEach((row, place) => {
      row.dataset.style = place ? pane.series[place - 1].style : "x";
    });
    plot.ctx.canvas.setAttribute("role", "img");
    plot.ctx.canvas.setAttribute("aria-label", pane.title);
    if (chart.links.length) {
      plot.over.classList.add("opens");
      plot.over.addEventListener("click", (event) => {
        const link = chart.links[plot.posToIdx(event.offsetX)];
        if (link) location.assign(link);
      });
    }
    return plot;
  }

  const resizes = new ResizeObserver((entries) => {
    for (const { target } of entries) {
      for (const plot of drawn.get(target) ?? []) {
        if (target.clientWidth) plot.setSize({ width: target.clientWidth, height: plot.height });
      }
    }
  });

  function drawAll() {
    for (const [box, plots] of drawn) {
      if (box.isConnected) continue;
      plots.forEach((plot) => plot.destroy());
      resizes.unobserve(box);
      drawn.delete(box);
    }
    for (const box of document.querySelectorAll(".chart")) {
      if (drawn.has(box)) continue;
      const chart = JSON.parse(box.querySelector("script").textContent);
      const key = String(Math.random());
      const last = chart.panes.at(-1);
      box.plots = chart.panes.map((pane) => drawPane(box, chart, pane, pane === last, key));
      drawn.set(box, box.plots);
      resizes.observe(box);
    }
  }

  drawAll();
  document.addEventListener("htmx:afterSettle", drawAll);
})();
