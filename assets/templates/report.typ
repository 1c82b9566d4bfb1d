// Sets the risk assessment and the safety chapter. Hazmark's manual describes data.json under "Templates".
#import "hazmark.typ": *
#let data = json("data.json")

#let accent = rgb("1F3A5F")
#let (paper-width, paper-height, margin) = (210mm, 297mm, 20mm)
#let width = paper-width - 2 * margin
#let name-width = 36mm

#show: basics.with(data)
#set text(size: 9.5pt)
#set par(leading: 0.62em, spacing: 1.1em)
#set page(
  width: paper-width,
  height: paper-height,
  margin: (x: margin, top: 22mm, bottom: 18mm),
  header: context if here().page() > 1 {
    set text(size: 8pt, fill: quiet)
    let logo = if data.logo != none { image(data.logo, height: 6mm) }
    grid(columns: (1fr, auto, 1fr), align: (left + horizon, horizon, right + horizon), data.title, draft-mark(data), logo)
  },
  footer: {
    set text(size: 8pt, fill: quiet)
    grid(columns: (1fr, auto), gutter: 4mm, typed(data.running_imprint, width - 30mm), page-number(data))
  },
)

#set heading(numbering: (..numbers) => numbering("1.1", ..numbers) + "\u{2009}\u{2009}")
#show heading: set text(fill: accent, weight: "semibold")
#show heading.where(level: 1): set text(size: 15pt)
#show heading.where(level: 1): set block(above: 9mm, below: 4.5mm)
#show heading.where(level: 2): set text(size: 12pt)
#show heading.where(level: 2): set block(above: 6.5mm, below: 3.5mm)
#show heading.where(level: 3): set text(size: 10pt)
#show heading.where(level: 3): set block(above: 5mm, below: 2.4mm)
// A heading stays a plain string, so that it can be a bookmark.
#let breaking(it) = {
  show regex("[^\\s\\p{Han}]{28,}"): word => typed(word.text, width - 30mm)
  it
}
#show heading: breaking
#show outline.entry: breaking
#show outline.entry.where(level: 1): set text(weight: "semibold")
#show outline.entry.where(level: 1): set block(above: 1.15em)
#set outline.entry(fill: text(fill: quiet, weight: "regular", repeat(gap: 0.25em)[.]))

#let caption(kind, words) = {
  counter(kind).step()
  set text(size: 8.5pt)
  text(weight: "semibold")[#data.words.at(kind) #context counter(kind).display()]
  h(0.7em)
  typed(words, width)
}

#let facts(list) = {
  let value-width = width - name-width - 2 * cell-inset.x
  let row(fact) = (
    text(fill: quiet, typed(fact.name, name-width)),
    table.cell(breakable: cell-lines(fact.value, value-width) > 18, cell(fact.value, value-width)),
  )
  set text(size: 8.5pt)
  set par(leading: 0.6em)
  block(breakable: list.map(fact => cell-lines(fact.value, value-width)).sum() > 40, table(
    columns: (name-width, 1fr),
    inset: (x, _) => (y: 1.45mm, left: if x == 0 { 0mm } else { cell-inset.x }, right: 0mm),
    stroke: (x: none, y: rule),
    ..list.map(row).flatten(),
  ))
}

#let warning(one) = {
  let signs-width = if one.signs.len() == 0 { 0mm } else { 34mm }
  let room = width - signs-width - 12mm
  let message = {
    set par(spacing: 0.85em)
    par(text(weight: "semibold", typed(one.hazard, room)))
    if one.consequence != "" { par(typed(one.consequence, room)) }
    list(marker: text(size: 0.8em)[▶], spacing: 0.7em, ..one.avoidance.map(step => typed(step, room)))
    par(text(size: 8pt, fill: quiet, typed(one.place, room)))
  }
  let lines = line-count((one.hazard, one.consequence, one.place, ..one.avoidance), room)
  block(breakable: lines + 2 * one.signs.len() > 30, above: 3.5mm, below: 3.5mm, stroke: 0.7pt + signal-colours(one.panel.level).first(), {
    block(sticky: true, below: 0mm, panel(one.panel))
    block(above: 0mm, inset: 2.8mm, grid(columns: (signs-width, 1fr), one.signs.map(sign => box(picture(sign))).join(" "), message))
  })
}

// An introduction stays with what it introduces, and a map with its legend.
#let render(one, next-kind) = if one.kind == "paragraph" {
  block(sticky: next-kind in ("table", "figure") and one.text.len() < 400, par(typed(one.text, width)))
} else if one.kind == "note" {
  note(one.text, width)
} else if one.kind == "subheading" {
  heading(level: 3, numbering: none, outlined: false, one.text)
} else if one.kind == "facts" {
  facts(one.facts)
} else if one.kind == "table" {
  block(sticky: true, above: 5mm, below: 2.2mm, caption("table", one.caption))
  let row-lines(cells) = calc.max(..cells.zip(one.columns).map(((lines, column)) => cell-lines(lines, column.share * width)))
  block(breakable: one.rows.len() > 8 or one.rows.map(row-lines).sum() > 26, below: 5mm, data-table(one, width))
} else if one.kind == "figure" {
  block(sticky: true, stroke: rule, outset: 1.2pt, below: 2.5mm, picture(one.image))
  block(sticky: next-kind == "table", below: 4mm, caption("figure", one.caption))
} else if one.kind == "warning" {
  warning(one)
}

#let section(one, level) = {
  if one.new_page { pagebreak(weak: true) }
  [#heading(level: level, one.title)#label(one.id)]
  for (at, part) in one.blocks.enumerate() { render(part, one.blocks.at(at + 1, default: (kind: none)).kind) }
  for part in one.sections { section(part, level + 1) }
}

// The title page.
#if data.logo != none { align(right, image(data.logo, height: 14mm)) } else { v(14mm) }
#v(8mm)
#block(below: 6mm, text(size: 30pt, weight: "bold", fill: accent, data.title))
#block(below: 7mm, text(size: 17pt, typed(data.product, width)))
#text(size: 11pt, draft-mark(data))
#if data.open_decisions != none { note(data.open_decisions, width) }
#v(1fr)
#if data.picture != none { align(center, picture(data.picture)) }
#v(1fr)
#facts(data.facts)
#pagebreak()

#outline(title: data.words.contents, depth: 2)

#for one in data.sections { section(one, 1) }
