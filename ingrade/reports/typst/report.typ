// The page of every report. All that it shows comes from `report`, as strings.
#import "plot.typ": draw
#let report = json(bytes(sys.inputs.report))
#let ink = rgb("#17332a")
#let grey = luma(85)
#let tones = (good: rgb("#176438"), warn: rgb("#7d4a00"), bad: rgb("#a81f18"))

#set document(title: report.title, author: report.issuer)
#set text(font: "Libertinus Serif", size: 10pt, hyphenate: false, ligatures: false)
#set page(
  paper: "us-letter",
  margin: (x: 0.85in, y: 0.95in),
  header: text(8pt, grey, grid(
    columns: (1fr, auto, 1fr),
    column-gutter: 8pt,
    align: (left, center, right),
    report.issuer,
    text(tones.bad, weight: "bold", upper(report.stamp)),
    report.reference,
  )),
  footer: context text(8pt, grey, grid(
    columns: (1fr, auto),
    column-gutter: 16pt,
    report.footer,
    report
      .page
      .replace("{page}", str(counter(page).get().first()))
      .replace("{pages}", str(counter(page).final().first())),
    grid.cell(colspan: 2, inset: (top: 4pt), text(7pt, report.head)),
  )),
)
#show heading: set text(ink)
#show heading.where(level: 1): set text(13pt)
#show heading.where(level: 2): set text(11pt)
#show heading.where(level: 3): set text(10pt)
#show heading: set block(above: 1.4em, below: 0.7em)
#show heading: it => block(width: 100%, sticky: true, {
  it.body
  h(1fr)
  text(8.5pt, grey, weight: "regular", it.supplement)
})

#let contents() = context {
  block(above: 1.6em, sticky: true, text(13pt, ink, weight: "bold", report.contents))
  let entries = query(heading).filter(it => it.level < 3)
  grid(
    columns: (1fr, auto, 2.5em),
    align: (left, left, right),
    row-gutter: 5.5pt,
    ..entries
      .map(it => (
        pad(left: (it.level - 1) * 1em, link(it.location(), it.body)),
        text(9pt, grey, it.supplement),
        str(counter(page).at(it.location()).first()),
      ))
      .flatten(),
  )
}

#let table-of(part) = {
  set text(if part.header.len() > 9 { 7.5pt } else { 8.5pt }, number-width: "tabular")
  if part.caption != "" { block(sticky: true, below: 5pt, text(8.5pt, weight: "bold", part.caption)) }
  let count = part.header.len()
  let columns = if "w" in part.align {
    part.align.map(a => if a == "w" { 1fr } else { auto })
  } else if count < 8 { (1.7fr,) + (1fr,) * (count - 1) } else { (1fr,) + (auto,) * (count - 1) }
  // A cell may come as a pair: its text, and a note to go under it.
  let cell(it) = if type(it) == str { it } else { it.first() + linebreak() + text(0.9em, grey, it.last()) }
  table(
    columns: columns,
    align: part.align.map(a => if a == "r" { right } else { left }),
    inset: (x: 4.5pt, y: 3.2pt),
    stroke: (_, y) => (bottom: if y == 0 { 0.6pt + ink } else { 0.3pt + luma(215) }),
    table.header(..part.header.map(it => table.cell(align: bottom, text(weight: "bold", it)))),
    ..part.rows.map(row => row.map(cell)).flatten(),
  )
}

#let show-part(part) = if part.kind == "heading" {
  heading(level: part.level, supplement: part.clause, part.text)
} else if part.kind == "paragraph" {
  if part.tone in tones {
    let tone = tones.at(part.tone)
    block(width: 100%, inset: 7pt, fill: tone.lighten(92%), stroke: (left: 2pt + tone), part.text)
  } else if part.tone == "note" { par(text(8.5pt, grey, part.text)) } else { par(part.text) }
} else if part.kind == "facts" {
  let cells = part.rows.map(((name, value)) => (text(grey, name), value)).flatten()
  let is-long = part.rows.len() > 8 or part.rows.any(row => row.last().len() > 400)
  block(breakable: is-long, grid(columns: (auto, 1fr), column-gutter: 14pt, row-gutter: 6pt, ..cells))
} else if part.kind == "grid" {
  table-of(part)
} else if part.kind == "plots" {
  grid(columns: (1fr,) * part.columns, gutter: 14pt, ..part.plots.map(draw))
} else if part.kind == "drawing" {
  align(center, image(bytes(part.svg), format: "svg", height: part.height * 1pt))
} else if part.kind == "sign-off" {
  let signer((role, name, day)) = {
    block(width: 100%, inset: (bottom: 4pt), below: 4pt, stroke: (bottom: 0.5pt), name + "\u{a0}")
    text(8.5pt, grey, role + h(1fr) + day)
  }
  let columns = (1fr,) * calc.max(2, part.rows.len())
  block(above: 2.4em, breakable: false, grid(columns: columns, gutter: 24pt, ..part.rows.map(signer)))
} else {
  pagebreak(weak: true)
}

#block(below: 9pt, text(19pt, ink, weight: "bold", report.title))
#if report.subtitle != "" { block(below: 9pt, text(11.5pt, grey, report.subtitle)) }
#line(length: 100%, stroke: 0.8pt + ink)

// The contents follow whatever comes before the first heading, which is the summary.
#let first = report.blocks.position(part => part.kind == "heading")
#for (i, part) in report.blocks.enumerate() {
  if i == first and report.contents != "" {
    contents()
    pagebreak(weak: true)
  }
  show-part(part)
}
