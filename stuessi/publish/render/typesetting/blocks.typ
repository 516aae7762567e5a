// What a page's text is made of. `details.json` has the book's title, language and words.

#let details = json("details.json")
#let house-blue = rgb("#0072b2")
#let mono = ("DejaVu Sans Mono",) + details.fonts

// One of the language's own words, with a number in the place of its braces.
#let worded(name, number) = {
  let (before, after) = details.words.at(name).replace(" ", "\u{a0}").split("{}")
  [#before#number#after]
}

// Tells the build that the formula or table of this name had to be cut or made small.
#let cramped(remark, how) = [#metadata((remark, how))<cramped>]

// Text

#let tinted(colour, body) = text(fill: rgb(colour), body)
#let small(body) = text(size: 0.85em, body)
#let code(body) = text(font: mono, size: 0.8em, hyphenate: false, ligatures: false, body)
#let breakable(parts) = text(hyphenate: false, parts.join(h(0.001pt)))

// Links. A place may be missing, or be set twice, as in the head of a long table.

#let first-of(name) = query(label(name)).slice(0, calc.min(1, query(label(name)).len()))
#let anchor(name) = [#metadata(none)#label(name)]
#let number-of-page(place) = str(counter(page).at(place).first())

#let refer(name, paged: false, body) = context {
  let found = query(label(name))
  if found == () { return body }
  let place = found.first().location()
  link(place, body)
  if paged and place.page() != here().page() {
    text(weight: "regular", style: "normal")[ (#worded("page", number-of-page(place)))]
  }
}

// Each page once, and in their order.
#let pages-of(names) = context {
  let places = names.map(first-of).flatten().map(found => found.location())
  for place in places.sorted(key: place => place.page()).dedup(key: place => place.page()) {
    [, #link(place, number-of-page(place))]
  }
}

#let note-at-foot(name, body) = [#footnote(body)#label(name)]
#let same-note(name) = context for found in first-of(name) {
  link(found.location(), super(str(counter(footnote).at(found.location()).first())))
}

// Blocks

#let section(level, number, title, anchors) = {
  heading(level: level, numbering: if number != none { (..) => number }, title)
  block(sticky: true, height: 0pt, above: 0pt, below: 0pt, place(dy: -3em, anchors))
}

#let lead(body) = block(sticky: true, width: 100%, body)
#let term(body) = block(sticky: true, width: 100%, below: 0.6em, strong(body))
#let definition(body) = block(width: 100%, above: 0.6em, pad(left: 1.5em, body))
#let indented(body) = pad(left: 1.5em, body)
#let transition() = block(width: 100%, above: 1.4em, below: 1.4em, align(center, line(length: 30%, stroke: 0.5pt)))

#let quotation(body) = block(
  width: 100%, below: 1.5em, stroke: (left: 0.7pt + luma(150)), inset: (left: 9pt, y: 2pt), text(size: 10pt, body),
)

#let side-bar(colour, title, whole, body) = block(
  width: 100%, breakable: not whole, stroke: (left: 1.5pt + colour), inset: (left: 9pt, y: 3pt),
  {
    if title != [] { block(sticky: true, below: 0.7em, text(weight: "bold", fill: colour, title)) }
    body
  },
)
#let note(title, whole: false, body) = side-bar(house-blue, title, whole, body)
#let aside(title, whole: false, body) = side-bar(luma(190), title, whole, body)
#let solution(title, whole: false, body) = side-bar(luma(110), title, whole, text(size: 10pt, body))

// In place of what paper cannot show.

#let dashed = (paint: luma(120), thickness: 0.5pt, dash: "dashed")

#let elsewhere(what, address, shown) = block(width: 100%, stroke: dashed, inset: 8pt, breakable: address.len() > 500, {
  set text(size: 9.5pt)
  set par(justify: false)
  [#strong(details.words.web): #what]
  if address != "" [ \ #link(address, shown)]
})

#let elsewhere-in-text(what, address, shown) = text(size: 0.9em, {
  let words = [\[#details.words.web: #what\]]
  if address == "" { words } else { link(address, words) }
})

// Code

#let token(kind, body) = text(body, fill: (
  comment: luma(105), keyword: rgb("#b3003c"), string: rgb("#1a7a35"), number: rgb("#8a3fa0"), name: rgb("#2a55a5"),
).at(kind))

// Type gets smaller if the lines then fit, and else they wrap. The last `kept` lines stay together.
#let listing(lines, columns, kept, shaded: true, whole: true, sticky: false) = {
  let part(lines, top, bottom, ..options) = block(
    width: 100%, fill: if shaded { luma(246) }, inset: (x: 6pt, top: top, bottom: bottom), ..options,
    layout(size => {
      let fitting = size.width / (0.603 * columns)
      set text(font: mono, size: if fitting < 6pt { 7.7pt } else { calc.min(fitting, 7.7pt) })
      set text(hyphenate: false, ligatures: false, weight: "regular", style: "normal", dir: ltr, lang: "en")
      set par(justify: false, leading: 0.6em, spacing: 0.6em)
      set align(left)
      for line in lines { par(hanging-indent: 2.4em, if line == [] [~] else { line }) }
    }),
  )
  let edge = if shaded { 6pt } else { 1pt }
  if kept == 0 {
    part(lines, edge, edge, breakable: not whole, sticky: sticky)
  } else {
    part(lines.slice(0, -kept), edge, 2.4pt, below: -0.1pt)
    part(lines.slice(-kept), 2.3pt, edge, above: -0.1pt, breakable: false, sticky: true)
  }
}

// Pictures

#let tallest = 17cm

#let caption(body) = {
  set text(size: 9.5pt)
  set par(leading: 0.5em)
  align(center, block(align(start, body)))
}

#let picture(path, alt, width, height) = box(layout(size => {
  let shape = measure(image(path, width: 100pt)).height / 100pt
  let room = calc.min(size.width, 16cm)
  let wanted = if type(width) == ratio {
    width * room
  } else if width != auto {
    width
  } else if height != auto {
    height / shape
  } else {
    measure(image(path)).width
  }
  image(path, width: calc.min(wanted, room, tallest / shape), alt: alt)
}))

// A spot on the page, which `placing.py` asks for.
#let probe(name, part) = place([#metadata((name, part))<probe>])

#let illustration(body, legend, name: none, share: 1, floats: none) = {
  let pictures = layout(size => {
    let width = calc.min(size.width, 16cm)
    let whole = block(width: width, align(center, { set par(justify: false); body }))
    let height = measure(whole).height
    let factor = calc.min(share, (tallest + 1cm) / calc.max(height, 1pt))
    if name != none [#metadata((name, (height * factor).pt()))<height>]
    if factor < 1 { align(center, scale(factor * 100%, reflow: true, whole)) } else { whole }
  })
  let figure(..spacing) = context {
    let long = legend != none and measure(caption(legend), width: 13cm).height > 5cm
    block(width: 100%, breakable: long, ..spacing, {
      pictures
      if legend != none { v(-0.2em) + caption(legend) }
    })
  }
  if floats != none { place(floats, float: true, clearance: 1.6em, figure()) } else {
    figure(above: 1.2em, below: if legend == none { 1.2em } else { 1.5em })
  }
}

#let index(lines) = columns(2, gutter: 1cm, {
  set text(size: 9.5pt)
  set par(justify: false, spacing: 0.5em, leading: 0.5em)
  for (kind, line) in lines {
    pad(left: if kind == "subentry" { 1em } else { 0pt }, par(hanging-indent: 2em, line))
  }
})
