// Draws what plots.py laid out. Places are fractions of the frame, from its lower left corner.
#let colours = ("#1b5e8a", "#a65c00", "#3b7a3b", "#7a4b9c", "#6b7280").map(rgb)
#let alarm = rgb("#b3261e")
#let faint = 0.4pt + luma(225)
// Lines differ in dash as well as colour, for a printer that has none.
#let dashes = ("solid", "solid", "densely-dashed", "densely-dotted", "dash-dotted")

#let colour-of(trace) = colours.at(calc.rem(trace.colour, colours.len()))
#let stroke-of(trace) = (
  paint: colour-of(trace),
  thickness: 0.9pt,
  join: "round",
  dash: if trace.kind == "dashed" { "dashed" } else { dashes.at(calc.rem(trace.colour, 5)) },
)

#let marks(trace, at, width, height) = {
  let spot((x, y)) = (x * width, (1 - y) * height)
  let strokes(ends) = ends.map(((a, b)) => (curve.move(a), curve.line(b))).flatten()
  let spots = at.map(spot)
  if spots.len() == 0 { return }
  if trace.kind == "bars" {
    for ((left, top), (right, _)) in spots.chunks(2) {
      place(dx: left, dy: top, rect(
        width: right - left, height: height - top,
        fill: colour-of(trace).lighten(70%), stroke: 0.3pt + white,
      ))
    }
  } else if trace.kind == "points" {
    let dots = spots.map(((x, y)) => ((x, y), (x + 0.01pt, y)))
    let size = if spots.len() > 200 { 1.6pt } else { 2.8pt }
    place(curve(stroke: (paint: colour-of(trace), thickness: size, cap: "round"), ..strokes(dots)))
  } else if trace.kind == "crosses" {
    for side in (-2.5pt, 2.5pt) {
      let arms = spots.map(((x, y)) => ((x - 2.5pt, y - side), (x + 2.5pt, y + side)))
      place(curve(stroke: 1pt + alarm, ..strokes(arms)))
    }
  } else {
    let rest = spots.slice(1).map(curve.line)
    place(curve(stroke: stroke-of(trace), curve.move(spots.first()), ..rest))
  }
}

#let frame(plot, width, height) = box(width: width, height: height, {
  let limit = (paint: alarm, thickness: 0.7pt, dash: "dashed")
  for (y, label) in plot.y_ticks {
    place(dy: (1 - y) * height, line(length: width, stroke: faint))
    place(dx: -43pt, dy: (1 - y) * height - 2.5pt, box(width: 40pt, align(right, label)))
  }
  for (x, label) in plot.x_ticks {
    place(dx: x * width, line(angle: 90deg, length: height + 2pt, stroke: faint))
    place(dx: x * width - 30pt, dy: height + 4pt, box(width: 60pt, align(center, label)))
  }
  for trace in plot.traces { marks(trace, trace.at, width, height) }
  for (y, label) in plot.y_rules {
    place(dy: (1 - y) * height, line(length: width, stroke: limit))
    // At the left, since a chart that ends in a signal has its cross at the right.
    let has-room-above = (1 - y) * height > 7pt
    place(dx: 2pt, dy: (1 - y) * height + if has-room-above { -7pt } else { 2.5pt }, text(alarm, label))
  }
  for (i, (x, label)) in plot.x_rules.enumerate() {
    place(dx: x * width, line(angle: 90deg, length: height, stroke: limit))
    place(dx: x * width + 2pt, dy: 1pt + i * 8pt, text(alarm, label))
  }
  place(dy: height, line(length: width, stroke: 0.5pt + luma(90)))
})

#let key(trace) = box({
  let sample = if trace.kind == "bars" { ((0.1, 1), (0.9, 1)) } else if (
    trace.kind in ("points", "crosses")
  ) { ((0.5, 0.5),) } else { ((0, 0.5), (1, 0.5)) }
  box(width: 12pt, height: 5pt, marks(trace, sample, 12pt, 5pt))
  h(2pt)
  trace.label
})

#let draw(plot) = block(breakable: false, width: 100%, layout(room => {
  set align(left)
  set text(7pt)
  set block(spacing: 4pt)
  let gutter = 12pt + calc.max(0pt, ..plot.y_ticks.map(((_, t)) => measure(text(7pt, t)).width))
  block(text(8.5pt, weight: "bold", plot.title))
  grid(
    columns: (gutter, 1fr),
    align(horizon, rotate(-90deg, reflow: true, plot.y_label)),
    frame(plot, room.width - gutter - 6pt, plot.height * 1pt),
  )
  v(10pt)
  pad(left: gutter, align(center, plot.x_label))
  let named = plot.traces.filter(trace => trace.label != "")
  if named.len() > 1 { pad(left: gutter, named.map(key).join(h(7pt))) }
}))
