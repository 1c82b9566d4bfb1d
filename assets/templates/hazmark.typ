// What both templates share. Every template can import this file.

#let ink = rgb("1A1D22")
#let quiet = rgb("59616C")
#let rule = 0.4pt + rgb("C9CDD3")
#let wash = rgb("F1F3F5")
#let alarm = rgb("B3261E")

// The fill and the ink of each signal word: RAL 3001, 2010, 1003 and 5005.
#let signal-colours(level) = if level == none { (rgb("D5D8DC"), black) } else {
  (
    danger: (rgb("9B2423"), white),
    warning: (rgb("D05D29"), black),
    caution: (rgb("F9A900"), black),
    notice: (rgb("005387"), white),
  ).at(level)
}

// Runs of characters with no place for a line break, and labels such as H-12, which must not get one.
#let long-word = regex("[^\\s\\p{Han}\\p{Hiragana}\\p{Katakana}\\p{Thai}]{5,}")
#let ordinary-word = regex("^\\W?\\p{Lu}?\\p{Ll}{1,34}\\W{0,2}$")
#let item-label = regex("\\b[A-Z]{1,2}-\\d[\\d-]{0,7}\\b")

// A string as it was typed. A word wider than `width` is hyphenated, or else may break after any character.
#let typed(words, width) = context {
  let (from, sure-to-fit) = (0, width / text.size)
  if words.len() > sure-to-fit {
    for word in words.matches(long-word) {
      if word.text.len() > sure-to-fit and measure(word.text).width > width {
        words.slice(from, word.start)
        if sure-to-fit > 8 and ordinary-word in word.text and text.lang in ("en", "de") {
          text(hyphenate: true, word.text)
        } else {
          word.text.clusters().map(box).join()
        }
        from = word.end
      }
    }
  }
  words.slice(from)
}

// Use as `#show: basics.with(data)`. Ligatures and alternates are off, or Inter would turn -> into an arrow.
#let basics(data, body) = {
  let (language, ..regions) = data.language.split("-")
  set document(title: data.title + ": " + data.running_imprint)
  set text(font: "Inter", fill: ink, lang: language, region: regions.find(part => part.len() == 2))
  set text(ligatures: false, features: (calt: 0), hyphenate: false)
  show item-label: box
  body
}

#let picture(one) = image(one.name, width: one.width_mm * 1mm, height: one.height_mm * 1mm, fit: "contain", alt: one.alt)

#let page-number(data) = context {
  data.page_of_pages.replace("{page}", str(here().page())).replace("{pages}", str(counter(page).final().first()))
}

#let draft-mark(data) = if data.draft != none {
  box(stroke: 0.7pt + alarm, inset: (x: 4pt), outset: (y: 2.5pt), radius: 1.5pt, {
    text(fill: alarm, weight: "bold", tracking: 0.06em, data.draft)
  })
}

#let note(words, width) = block(width: 100%, fill: rgb("FDF0EE"), stroke: (left: 2pt + alarm), inset: 3mm, {
  typed(words, width - 6mm)
})

#let panel(one, width: 100%) = {
  let (fill, ink) = signal-colours(one.level)
  box(width: width, height: 7mm, fill: fill, inset: (x: 2.5mm), align(horizon, stack(
    dir: ltr,
    spacing: 2mm,
    ..if one.alert != none { (picture(one.alert),) },
    text(fill: ink, size: 10.5pt, weight: "bold", tracking: 0.03em, one.word),
  )))
}

#let span(one, width) = if one.kind == "text" {
  typed(one.text, width)
} else if one.kind == "strong" {
  text(weight: "semibold", typed(one.text, width))
} else if one.kind == "quiet" {
  text(fill: quiet, typed(one.text, width))
} else if one.kind == "link" {
  link(label(one.target), text(weight: "semibold", one.text))
} else if one.kind == "risk" {
  highlight(fill: rgb(one.colour), extent: 2pt, radius: 2pt, top-edge: 0.98em, bottom-edge: -0.26em, {
    text(weight: "semibold", typed(one.text, width))
  })
  h(3pt)
} else if one.kind == "sign" {
  box(picture(one))
} else if one.kind == "panel" {
  panel(one)
}

#let cell(lines, width) = lines.map(line => line.map(one => span(one, width)).join(" ")).join(linebreak())

// About how many lines the texts take. Only what is too long for the rest of most pages may run over two.
#let line-count(texts, width) = {
  texts.map(words => words.len() * 2mm / width + words.split("\n").len()).sum(default: 0)
}
#let cell-lines(lines, width) = {
  line-count(lines.map(line => line.map(one => one.at("text", default: "......")).join()), width)
}

#let cell-inset = (x: 1.8mm, y: 1.4mm)

#let data-table(one, width) = {
  let widths = one.columns.map(column => column.share * width - 2 * cell-inset.x)
  let is-picture(lines) = lines.len() > 0 and lines.first().first().kind in ("sign", "panel")
  let row(cells) = {
    let breakable = cells.zip(widths).any(((lines, width)) => cell-lines(lines, width) > 18)
    let centred = not breakable and (one.form or cells.any(is-picture))
    cells.zip(widths).map(((lines, width)) => {
      table.cell(breakable: breakable, align: if centred { horizon } else { top }, cell(lines, width))
    })
  }
  set text(size: 8.5pt)
  set par(leading: 0.55em)
  table(
    columns: one.columns.map(column => column.share * 1fr),
    rows: if one.form { (auto, 13mm) } else { auto },
    inset: cell-inset,
    stroke: if one.form { rule } else { (x: none, y: rule) },
    fill: (_, y) => if y == 0 { wash },
    table.header(..one.columns.zip(widths).map(((column, width)) => text(weight: "semibold", typed(column.title, width)))),
    ..one.rows.map(row).flatten(),
  )
}
