// Formulas, from the pieces that `tex/setting.py` cuts: pairs of a space and what follows it.

#import "blocks.typ": cramped

#let gap(width) = h(width)

// A drawing by MathJax, on the baseline. Its characters lie over it unseen, to be searched.
#let drawn(path, width, height, depth, margin, characters) = box(
  width: width, height: height + depth, baseline: depth,
  {
    place(left + top, dx: -margin, dy: -margin, box(
      width: width + 2 * margin, height: height + depth + 2 * margin,
      image(path, width: 100%, height: 100%, fit: "stretch", alt: characters),
    ))
    if characters.trim() != "" and width > 0.2em {
      place(left + top, context {
        let unseen = text(fill: rgb(0, 0, 0, 0), characters)
        let natural = measure(unseen).width
        let size = calc.min(1, width.to-absolute() / natural) * 1em
        box(width: width + 1em, move(dy: height - 0.66 * size, text(size: size, unseen)))
      })
    }
  },
)

#let piece(body) = box({ set text(dir: ltr); set par(justify: false); set align(left); body })
#let formula(pieces) = for (space, body) in pieces { h(space, weak: space > 0em) + piece(body) }

// Pieces on one line, in a box of their true height, at which it cannot wrap.
#let unbroken(pieces) = {
  set text(top-edge: "bounds", bottom-edge: "bounds", dir: ltr)
  let line = for (space, body) in pieces { h(space) + body }
  box(width: calc.max(measure(line).width, 0pt) + 0.01pt, align(left, { set par(justify: false); line }))
}

#let scaled(body, factor) = box(scale(factor * 100%, reflow: true, origin: left + horizon, body))

#let least-share = 0.8
#let small-share = 0.65

// In a line of text, with any piece that is wider than most lines made smaller.
#let long-formula(pieces, remark) = context formula(pieces.map(((space, body)) => {
  let factor = 13cm / calc.max(measure(body).width, 1pt)
  if factor >= 1 { return (space, body) }
  let whole = scaled(unbroken(((0em, body),)), factor)
  (space, if factor < small-share { cramped(remark, "is printed small") } + whole)
}))

// As many pieces to a line as there is room for. Lines after the first are indented.
#let wrapped(pieces, room) = {
  let indent = 2em.to-absolute()
  let lines = ((),)
  let used = 0pt
  for (space, body) in pieces {
    let width = measure(h(space) + body).width
    if lines.last() != () and used + width > room {
      lines.push(((indent, body),))
      used = indent + width
    } else {
      lines.last().push((space, body))
      used += width
    }
  }
  lines.map(unbroken)
}

// The rows of an alignment, each in a box as wide as the whole.
#let aligned(rows, gaps, spread) = {
  let cells = rows.map(row => row.cells.map(cell => unbroken(cell.pieces)))
  let sizes = cells.map(row => row.map(cell => measure(cell).width))
  let count = calc.max(..cells.map(array.len))
  let widths = range(count).map(i => calc.max(0pt, ..sizes.map(row => row.at(i, default: 0pt))))
  if spread != none { widths.at(0) = calc.max(widths.at(0), spread) }
  let gap(i) = if i == 0 { 0pt } else { gaps.at(calc.min(i, gaps.len()) - 1, default: 1em).to-absolute() }
  let whole = widths.sum() + range(count).map(gap).sum()
  rows.zip(cells, sizes).map(((row, cells, sizes)) => box(width: whole + 0.1pt, align(left, {
    set par(justify: false)
    set text(dir: ltr)
    for (i, cell) in cells.enumerate() {
      let spare = widths.at(i) - sizes.at(i)
      let side = row.cells.at(i).side
      let before = if side == left { 0pt } else if side == right { spare } else { spare / 2 }
      h(gap(i) + before) + cell + h(spare - before)
    }
  })))
}

// A display. One that is a little too wide is scaled, and one that is much too wide is broken at
// its operators. Rows may carry labels; `numbers` belong to the whole.
#let equation(rows, gaps, numbers, spread, remark) = block(width: 100%, above: 1em, below: 1em, layout(size => {
  let number = numbers.join(h(0.6em))
  let label-width = calc.max(0pt, ..rows.map(row => measure(row.label).width))
  let number-width = measure(number).width
  let side = (label-width, number-width).filter(width => width > 0pt).map(width => width + 10pt).sum(default: 0pt)
  let room = calc.min(size.width, 16cm) - side

  let lines = aligned(rows, gaps, if spread { 0.85 * room })
  let labels = rows.map(row => row.label)
  let widest(lines) = calc.max(1pt, ..lines.map(line => measure(line).width))
  let broken = false
  if widest(lines) * least-share > room {
    let parts = rows.map(row => wrapped(row.cells.enumerate().map(((i, cell)) => {
      if calc.even(i) and i > 0 { ((1em, []),) } + cell.pieces
    }).sum(default: ()), room))
    if widest(parts.flatten()) < 0.9 * widest(lines) {
      broken = true
      labels = parts.zip(labels).map(((part, label)) => (none,) * (part.len() - 1) + (label,)).flatten()
      lines = parts.flatten()
    }
  }

  let width = widest(lines)
  let heights = lines.map(line => measure(line).height)
  let factor = calc.min(1, room / width, 21cm / calc.max(1pt, ..heights))
  if factor < small-share {
    cramped(remark, "is printed small")
  } else if broken {
    cramped(remark, "is too wide, and is broken into lines")
  }

  // It is centred on the page if the numbers leave room for that.
  let indent = calc.max(0pt, calc.min((room + side - factor * width) / 2, room - factor * width))
  let tall = factor * heights.sum() + lines.len() * 6pt > 6cm
  let body = for (i, (line, label)) in lines.zip(labels).enumerate() {
    let last = i == lines.len() - 1
    block(width: 100%, breakable: false, sticky: tall and (i == 0 or i == lines.len() - 2) and not last, spacing: 0.55em, {
      set align(left)
      block(height: calc.max(factor * heights.at(i), 0.7em.to-absolute()), width: 100%, {
        place(left + horizon, dx: indent, scale(factor * 100%, origin: left + horizon, line))
        place(right + horizon, dx: if number-width > 0pt { -number-width - 10pt } else { 0pt }, label)
        if tall and last { place(right + horizon, number) }
      })
    })
  }
  block(width: 100%, breakable: tall, {
    body
    if not tall { place(right + horizon, number) }
  })
}))
