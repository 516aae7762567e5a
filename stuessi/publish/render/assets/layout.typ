// The look of the book and of reports. Numbers of sections, equations, figures and tables come
// from the HTML, so that both editions agree. The fonts are those that Typst carries with it.

#let accent = rgb("#0072b2")
#let rule = 0.7pt + luma(20)

// The number of the page of the book that is being set. A refusal begins with it.
#let current = state("current", 0)
#let require(condition, message) = assert(condition, message: "[" + str(current.get()) + "] " + message)

// The target of a link, which stays on the page of what follows it.
#let anchor(target, above: 1.1em) = block(sticky: true, height: 0pt, above: above, below: 0pt, target)

#let section(level, number, title, anchors) = {
  if level == 1 { place.flush() }
  heading(level: level, numbering: if number != none { (..) => number }, title)
  anchor(place(dy: -3em, anchors), above: 0pt)
}

#let equation(number, formula) = block(width: 100%, breakable: false, layout(size => {
  let room = size.width - measure(number).width - if number == "" { 0pt } else { 12pt }
  let width = measure(formula).width
  require(width < 1.25 * room, "an equation " + number + " is too wide for the PDF; break it into lines")
  if width < size.width - 2 * (size.width - room) {
    formula
    place(right + horizon, number)
  } else {
    let fitted = scale(calc.min(room / width, 1) * 100%, reflow: true, box(width: width, formula))
    grid(columns: (1fr, auto), align: (center + horizon, right + horizon), fitted, number)
  }
}))

#let caption(body) = {
  set text(size: 9.5pt)
  set par(leading: 0.5em)
  align(center, block(align(left, body)))
}

#let floating = state("floating", false)

#let picture(path, alt, width) = box(layout(size => {
  let natural = if type(width) == ratio { width * size.width } else if width == auto { measure(image(path)).width } else { width }
  let shape = measure(image(path, width: 100pt)).height / 100pt
  image(path, width: calc.min(natural, size.width, 19cm / shape), alt: alt)
}))

#let styled(fill, ink, weight, body) = {
  set text(fill: rgb(ink)) if ink != none
  set text(weight: "bold") if weight != none
  if fill == none { body } else { box(fill: rgb(fill), outset: 2.5pt, body) }
}

#let transition() = block(width: 100%, above: 1.4em, below: 1.4em, align(center, line(length: 30%, stroke: 0.5pt)))

#let illustration(body, legend, anchors, floats) = context {
  let whole(..spacing) = block(width: 100%, breakable: false, ..spacing, {
    place(anchors)
    align(center, body)
    v(-0.4em)
    caption(legend)
  })
  if floats and floating.get() {
    let opening = query(heading.where(level: 1)).any(h => h.location().page() == here().page())
    place(if opening { bottom } else { auto }, float: true, clearance: 1.6em, whole())
  } else { whole(above: 1.2em, below: 1.5em) }
}

// A table keeps its natural width if it can. Otherwise its type gets smaller, and its widest
// columns wrap. Only long tables break across pages.
#let tabular(legend, name, alignments, head, rows) = layout(size => {
  set par(justify: false, leading: 0.45em)
  set text(number-width: "tabular", hyphenate: false)
  let count = alignments.len()
  let pad = if count > 11 { 3pt } else { 5pt }
  let widths(lines, type-size) = range(count).map(i => 2 * pad + calc.max(
    0pt, ..lines.map(row => measure(text(size: type-size, row.at(i))).width),
  ))
  let type-size = (9.5pt, 9pt).find(s => widths(head + rows, s).sum() <= size.width)
  let columns = count
  if type-size == none {
    let narrowest(s) = widths(head + rows, s).zip(widths(rows, s)).map(((full, body)) => calc.min(
      full, calc.max(calc.min(body, 85pt), 42pt),
    ))
    type-size = (9pt, 8pt, 7pt, 6pt).slice(int(count > 8)).find(s => narrowest(s).sum() <= size.width)
    require(type-size != none, "the table \"" + name + "\" is too wide for the PDF; split it")
    let (full, least) = (widths(head + rows, type-size), narrowest(type-size))
    let wanted = range(count).map(i => calc.sqrt((full.at(i) - least.at(i)) / 1pt))
    let spare = size.width - least.sum()
    columns = range(count).map(i => calc.min(
      full.at(i), least.at(i) + spare * wanted.at(i) / calc.max(wanted.sum(), 1e-9),
    ))
  }
  let grid = text(size: type-size, table(
    columns: columns,
    align: (x, y) => alignments.at(x) + if y < head.len() { bottom } else { top },
    stroke: none,
    inset: (x: pad, y: 3.2pt),
    table.header(table.hline(stroke: rule), ..head.flatten()),
    ..if head.len() > 0 { (table.hline(stroke: 0.4pt),) },
    ..rows.flatten().map(cell => table.cell(breakable: false, cell)),
    table.hline(stroke: rule),
  ))
  let long = measure(grid, width: size.width).height > 7cm
  block(width: 100%, breakable: long, inset: (y: 0.3em), {
    if legend != none { block(sticky: true, width: 100%, below: 0.7em, caption(legend)) }
    align(center, grid)
  })
})

#let side-bar(colour, title, body) = block(width: 100%, stroke: (left: 1.5pt + colour), inset: (left: 9pt, y: 3pt), {
  if title != [] { block(sticky: true, below: 0.7em, text(weight: "bold", fill: colour, title)) }
  body
})
#let note(title, body) = side-bar(accent, title, body)
#let solution(title, body) = side-bar(luma(110), title, text(size: 10pt, body))

#let base(body) = {
  set text(font: "Libertinus Serif", size: 11pt, lang: "en", region: "gb")
  set par(justify: true, leading: 0.6em, spacing: 0.95em)
  set smartquote(enabled: false)
  set list(indent: 0.8em)
  set enum(indent: 0.8em)
  show quote.where(block: true): it => block(below: 1.5em, stroke: (left: 0.7pt + luma(150)), inset: (left: 9pt, y: 2pt), text(size: 10pt, it.body))
  show link: set text(fill: accent.darken(15%))
  show math.equation: set text(font: "New Computer Modern Math", weight: 400)
  show raw: set text(font: "DejaVu Sans Mono")
  show raw.where(block: true): it => {
    set text(size: 7.7pt)
    set par(justify: false)
    let code = it.lang != none
    block(width: 100%, fill: if code { luma(246) }, inset: (x: 6pt, y: if code { 6pt } else { 1pt }), breakable: it.lines.len() > 14, it)
  }
  show heading: set text(hyphenate: false)
  show heading: set par(justify: false)
  show heading.where(level: 2): set text(size: 13.5pt)
  show heading.where(level: 2): set block(above: 1.6em, below: 0.8em)
  show heading.where(level: 3): set text(size: 11.5pt)
  show heading.where(level: 3): set block(above: 1.4em, below: 0.75em)
  body
}

#let margin = (x: 2.6cm, top: 2.8cm, bottom: 2.6cm)

#let running-head(left-text, right-text) = {
  set text(size: 9.5pt, fill: luma(70))
  grid(columns: (1fr, auto), gutter: 1em, emph(left-text), right-text)
  v(-0.5em)
  line(length: 100%, stroke: 0.3pt + luma(150))
}

#let book(title: "", subtitle: "", author: "", version: "", cover: none, body) = {
  set document(title: (title, subtitle).filter(part => part != "").join(": "), author: author)
  set page(paper: "a4", margin: margin)
  show: base
  page({
    set par(justify: false)
    v(5cm)
    block(below: 1cm, text(size: if title.len() > 18 { 30pt } else { 46pt }, weight: "bold", hyphenate: false, title))
    block(width: 80%, text(size: 19pt, hyphenate: false, subtitle))
    v(2cm)
    if cover != none { block(width: 100%, picture(cover, title, auto)) }
    v(1fr)
    text(size: 13pt, author)
    linebreak()
    text(fill: luma(90))[Built with Stuessi #version.]
  })
  set page(
    numbering: "1",
    footer: context if query(heading.where(level: 1)).any(h => h.location().page() == here().page()) {
      align(center, text(size: 9.5pt, counter(page).display()))
    },
    header: context {
      let chapters = query(heading.where(level: 1)).filter(h => h.location().page() <= here().page())
      if chapters.len() > 0 and chapters.last().location().page() < here().page() {
        let chapter = chapters.last()
        let number = if chapter.numbering != none { (chapter.numbering)() + h(0.7em) }
        running-head(number + chapter.body, counter(page).display())
      }
    },
  )
  show heading.where(level: 1): it => {
    pagebreak(weak: true)
    block(inset: (top: 1.6cm), below: 1.1cm, {
      if it.numbering != none {
        block(below: 0.6cm, text(size: 13pt, weight: "regular", fill: accent, smallcaps[Chapter #(it.numbering)()]))
      }
      text(size: 23pt, it.body)
    })
  }
  show outline.entry.where(level: 1): it => block(above: 1.15em, sticky: true, strong(it))
  text(size: 10pt, outline(depth: 2, indent: 1.4em))
  floating.update(true)
  body
}

#let report(title: "", version: "", body) = {
  set document(title: title)
  set page(paper: "a4", margin: margin, header: context running-head(
    [Calculation report, Stuessi #version],
    counter(page).display("1 / 1", both: true),
  ))
  show: base
  set text(size: 10.5pt)
  show heading.where(level: 1): set text(size: 19pt)
  show heading.where(level: 1): set block(below: 0.9em)
  body
}
