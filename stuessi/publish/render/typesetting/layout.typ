// The pages of a book and of a report. Numbers of sections, equations, figures and tables come
// from the HTML, so that both editions agree. The fonts are those that Typst carries with it, and
// the system's for any script that those lack.

#import "blocks.typ": *
#import "mathematics.typ": drawn, equation, formula, gap, long-formula
#import "tables.typ": tabular

#let base(body) = {
  set text(font: ("Libertinus Serif",) + details.fonts, size: 11pt, lang: details.language, region: details.region)
  set par(justify: true, leading: 0.6em, spacing: 0.95em)
  set list(indent: 0.8em)
  set enum(indent: 0.8em)
  show link: set text(fill: house-blue.darken(15%))
  show math.equation: set text(font: ("New Computer Modern Math", "Libertinus Serif") + details.fonts, weight: 450)
  show heading: set text(hyphenate: false)
  show heading: set par(justify: false)
  show heading.where(level: 2): set text(size: 13.5pt)
  show heading.where(level: 2): set block(above: 1.6em, below: 0.8em)
  show heading.where(level: 3): set text(size: 11.5pt)
  show heading.where(level: 3): set block(above: 1.4em, below: 0.75em)
  body
}

#let margin = (x: 2.6cm, top: 2.8cm, bottom: 2.6cm)

#let running-head(title, number) = {
  set text(size: 9.5pt, fill: luma(70))
  grid(columns: (1fr, auto), gutter: 1em, align: bottom, emph(title), number)
  v(-0.5em)
  line(length: 100%, stroke: 0.3pt + luma(150))
}

// The page that opens a part. In the contents it stands above its chapters.
#let part(number, title) = heading(level: 1, supplement: [part], numbering: (..) => worded("part", numbering("I", number)), title)
#let is-part(heading) = heading.supplement == [part]

#let cover() = page({
  let title = details.title
  set par(justify: false)
  set text(hyphenate: false)
  v(if title.len() > 60 { 2cm } else { 4cm })
  let size = if title.len() > 90 { 22pt } else if title.len() > 18 { 30pt } else { 46pt }
  block(below: 1cm, text(size: size, weight: "bold", title))
  block(width: 80%, text(size: 19pt, details.subtitle))
  v(1.5cm)
  if details.cover != none {
    block(width: 100%, height: 1fr, layout(size => {
      let natural = measure(image(details.cover, width: size.width))
      let width = calc.min(size.width * calc.min(1, 0.8 * size.height / natural.height), measure(image(details.cover)).width)
      image(details.cover, width: width, alt: title)
    }))
  } else { v(1fr) }
  text(size: 13pt, details.author.split("\n").join(linebreak()))
  linebreak()
  text(fill: luma(90))[Stuessi #details.version]
})

#let book(body) = {
  set document(
    title: (details.title, details.subtitle).filter(part => part != "").join(": "),
    author: details.author.replace("\n", ", "),
  )
  set page(paper: "a4", margin: margin)
  show: base
  cover()
  let chapters = heading.where(level: 1)
  set page(
    numbering: "1",
    footer: context if query(chapters).any(h => h.location().page() == here().page() and not is-part(h)) {
      align(center, text(size: 9.5pt, counter(page).display()))
    },
    header: context {
      let begun = query(chapters).filter(h => h.location().page() <= here().page())
      if begun.len() > 0 and begun.last().location().page() < here().page() {
        let chapter = begun.last()
        let number = if chapter.numbering != none { (chapter.numbering)() + h(0.7em) }
        running-head(number + chapter.body, counter(page).display())
      }
    },
  )
  show chapters: it => {
    pagebreak(weak: true)
    block(inset: (top: if is-part(it) { 7cm } else { 1.6cm }), below: 1.1cm, {
      if it.numbering != none {
        let label = if is-part(it) { (it.numbering)() } else { worded("chapter", (it.numbering)()) }
        block(below: 0.6cm, text(size: 13pt, weight: "regular", fill: house-blue, smallcaps(label)))
      }
      text(size: if is-part(it) { 30pt } else { 23pt }, it.body)
    })
  }
  show outline.entry.where(level: 1): it => if is-part(it.element) {
    let words = text(size: 11.5pt, weight: "bold", smallcaps(it.prefix()) + h(0.8em) + it.body())
    block(above: 1.9em, sticky: true, link(it.element.location(), words))
  } else {
    block(above: 1.15em, strong(it))
  }
  text(size: 10pt, outline(depth: 2, indent: 1.4em))
  pagebreak(weak: true)
  body
}

// For a running head, which has two lines at most.
#let shortened(name) = if name.clusters().len() > 85 { name.clusters().slice(0, 84).join() + "…" } else { name }

#let report(body) = {
  set document(title: details.title)
  let names = (details.subtitle, details.title).filter(name => name != "").map(shortened)
  set page(
    paper: "a4",
    margin: (x: margin.x, top: 2.3cm, bottom: 2cm),
    header: context running-head(names.join(" – "), counter(page).display("1 / 1", both: true)),
    footer: text(size: 8pt, fill: luma(110))[Calculation report, Stuessi #details.version],
  )
  show: base
  set text(size: 10pt)
  set par(spacing: 0.8em, leading: 0.55em)
  set list(indent: 0pt, spacing: 0.55em)
  show table: set text(size: 0.92em)
  show heading.where(level: 1): set text(size: 17pt)
  show heading.where(level: 1): set block(below: 0.7em)
  show heading.where(level: 3): set block(above: 1em, below: 0.6em)
  body
}
