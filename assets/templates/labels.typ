// Sets the list of labels and their print sheets. Hazmark's manual describes data.json under "Templates".
#import "hazmark.typ": *
#let data = json("data.json")

#let (paper-width, paper-height) = (210mm, 297mm)
#let margin = (x: 12mm, top: 18mm, bottom: 24mm)
#let (width, height) = (paper-width - 2 * margin.x, paper-height - margin.top - margin.bottom)
// Of a label with a message.
#let (label-width, sign-width, panel-height, message-size) = (170mm, 30mm, 15mm, 11pt)
// Around each label, for its cut marks and its caption.
#let clearance = 7mm

#let scale-bar = box(width: 100mm, height: 3mm, {
  for step in range(0, 100, step: 20) { place(dx: step * 1mm, rect(width: 10mm, height: 3mm, fill: black)) }
  place(rect(width: 100mm, height: 0.2mm, fill: black))
  place(bottom, rect(width: 100mm, height: 0.2mm, fill: black))
  place(right, rect(width: 0.2mm, height: 3mm, fill: black))
})

#show: basics.with(data)
#set text(size: 9.5pt)
#set page(
  width: paper-width,
  height: paper-height,
  margin: margin,
  header: text(size: 8pt, fill: quiet, grid(
    columns: (1fr, auto, auto),
    gutter: 4mm,
    typed(data.running_imprint, width - 60mm), draft-mark(data), page-number(data),
  )),
)

#if data.logo != none { place(right, image(data.logo, height: 10mm)) }
#show heading: set text(size: 17pt, weight: "semibold")
#heading(data.title)
#par(typed(data.imprint, width))
#if data.open_decisions != none { note(data.open_decisions, width) }
#for words in data.notes { par(typed(words, width)) }
#block(sticky: true, above: 7mm, text(weight: "semibold", data.list.caption))
#data-table(data.list, width)

#set page(footer: text(size: 8pt, stack(dir: ltr, spacing: 3mm, scale-bar, align(horizon, data.scale_check))))

// ANSI Z535.4 has its own colours, and an alert symbol in the colours of the signal word.
#let ansi-colours(level) = {
  let fills = (danger: "C8102E", warning: "FF8200", caution: "FFD100", notice: "0072CE")
  let (fill, ink) = signal-colours(level)
  (if level == none { fill } else { rgb(fills.at(level)) }, ink)
}

#let ansi-alert(fill, ink) = box(width: 11.5mm, height: 10mm, {
  place(polygon(fill: ink, (0mm, 10mm), (5.75mm, 0mm), (11.5mm, 10mm)))
  place(polygon(fill: fill, (4.95mm, 3mm), (6.55mm, 3mm), (6.15mm, 7mm), (5.35mm, 7mm)))
  place(dx: 4.95mm, dy: 7.6mm, circle(radius: 0.8mm, fill: fill))
})

#let signal-panel(one, ansi) = {
  let (fill, ink) = if ansi { ansi-colours(one.level) } else { signal-colours(one.level) }
  let word = text(size: if one.level == none { 16pt } else { 28pt }, weight: "bold", fill: ink, one.word)
  let parts = if one.alert == none {
    (skew(ax: -12deg, word),)
  } else if ansi {
    (ansi-alert(fill, ink), word)
  } else {
    (image(one.alert.name, width: 11.5mm, alt: one.alert.alt), word)
  }
  block(width: 100%, height: panel-height, fill: fill, align(center + horizon, stack(dir: ltr, spacing: 3.5mm, ..parts)))
}

#let message-label(one, ansi) = {
  let sign-columns = calc.min(one.signs.len(), 2)
  let room = label-width - 12mm - sign-columns * (sign-width + 3mm) - 8mm
  let message = {
    set text(size: message-size, fill: black)
    set par(leading: 0.5em, spacing: 0.8em)
    par(text(size: 1.15em, weight: "bold", typed(one.hazard, room)))
    if one.consequence != "" { par(typed(one.consequence, room)) }
    list(spacing: 0.6em, ..one.avoidance.map(step => typed(step, room)))
  }
  let signs = one.signs.map(sign => image(sign.name, width: sign-width, height: sign-width, fit: "contain", alt: sign.alt))
  let panels = if signs.len() == 0 { (message,) } else { (grid(columns: sign-columns, gutter: 3mm, ..signs), message) }
  // ISO 3864-2 has no panel for a message that is not about injury.
  let has-panel = ansi or one.panel.level != "notice"
  let frame = if ansi { 0.5mm + black } else { 0.8mm + black }
  block(width: label-width, inset: 2mm, block(stroke: frame, radius: if ansi { 0mm } else { 2mm }, inset: frame.thickness / 2, clip: true, grid(
    columns: if signs.len() == 0 { 1fr } else { (auto, 1fr) },
    inset: 3mm,
    align: horizon,
    ..if has-panel { (grid.cell(colspan: panels.len(), inset: 0mm, signal-panel(one.panel, ansi)), grid.hline(stroke: frame)) },
    ..if panels.len() > 1 { (grid.vline(x: 1, start: int(has-panel), stroke: frame),) },
    ..panels,
  )))
}

#let with-cut-marks(body, size, caption) = box(inset: clearance, {
  let mark = line.with(length: 4mm, stroke: 0.25pt + black)
  for (x, dx) in ((0mm, -5mm), (size.width, 1mm)) {
    for (y, dy) in ((0mm, -5mm), (size.height, 1mm)) {
      place(dx: x + dx, dy: y, mark())
      place(dx: x, dy: y + dy, mark(angle: 90deg))
    }
  }
  place(dx: 1.5mm, dy: -4mm, box(width: calc.max(size.width, 30mm), text(size: 7pt, fill: quiet, caption)))
  box(width: calc.max(size.width, 25mm), body)
})

// A label is never shrunk. One that does not fit gets a sheet as large as it needs.
#context {
  let large = ()
  set par(leading: 0mm)
  for one in data.labels {
    let body = if one.kind == "sign" { pad(2mm, picture(one.image)) } else { message-label(one.warning, one.kind == "ansi") }
    let size = measure(body)
    let caption = one.caption
    if one.kind != "sign" {
      caption += " · " + (size.width, size.height).map(side => str(calc.round(side.mm()))).join(" × ") + " mm"
    }
    let marked = with-cut-marks(body, size, caption)
    let (needs-width, needs-height) = (size.width + 2 * clearance, size.height + 2 * clearance)
    if needs-width <= width and needs-height <= height { marked } else {
      large.push(page(
        width: calc.max(needs-width, width) + 2 * margin.x + 1mm,
        height: calc.max(needs-height, height) + margin.top + margin.bottom + 1mm,
        marked,
      ))
    }
  }
  large.join()
}
