// A table keeps its natural width if it can. Otherwise its widest columns wrap and its type gets
// smaller; and if its words still do not fit, it is cut into tables of fewer columns.

#import "blocks.typ": caption, cramped, details

#let rule = 0.7pt + luma(20)
#let measured-at = 10pt
#let tallest-whole = if details.layout == "report" { 6cm } else { 9.5cm }
#let row-padding = if details.layout == "report" { 2.4pt } else { 3.2pt }

// Of each column, at the size `measured-at`: the width at which nothing wraps, one at which its
// text is still easy to read, and the width of what cannot break.
#let widths-of(columns, rows, head, room) = columns.enumerate().map(((i, column)) => {
  let widest(things) = calc.max(0pt, ..things.map(thing => measure(text(size: measured-at, thing)).width))
  let bodies(rows) = rows.map(row => row.at(i)).filter(cell => cell != none and cell.at("colspan", default: 1) == 1).map(cell => cell.body)
  let least = widest(column.atoms)
  if column.fills { return (full: room, easy: calc.max(least, 90pt), least: calc.max(least, 50pt)) }
  let body = widest(bodies(rows.slice(head)))
  let full = calc.max(body, widest(bodies(rows.slice(0, head))))
  let least = calc.min(least, full)
  (full: full, easy: calc.max(least, calc.min(body, 85pt), calc.min(full, 30pt)), least: least)
})

// The columns by their numbers, in groups that fit. Each group repeats the first column.
#let groups-of(needs, room) = {
  let key = if needs.first() < room / 3 { (0,) } else { () }
  let groups = ((0,),)
  for i in range(1, needs.len()) {
    let wider = groups.last() + (i,)
    if wider.map(j => needs.at(j)).sum() <= room { groups.last() = wider } else { groups.push(key + (i,)) }
  }
  groups
}

// Spare room goes mostly to the columns that lack most.
#let shared-out(full, least, room) = {
  if full.sum() <= room { return full }
  if least.sum() >= room { return least.map(width => width * (room / least.sum())) }
  let widths = least
  for _ in range(3) {
    let wants = full.zip(widths).map(((full, width)) => calc.sqrt(calc.max(full - width, 0pt) / 1pt))
    let spare = room - widths.sum()
    widths = range(full.len()).map(i => calc.min(full.at(i), widths.at(i) + spare * wants.at(i) / calc.max(wants.sum(), 1e-9)))
  }
  widths
}

#let tabular(legend, columns, rows, head, remark) = layout(size => {
  set par(justify: false, leading: 0.45em, spacing: 0.7em)
  set text(number-width: "tabular", hyphenate: false)
  let room = calc.min(size.width, 16cm)
  let pad = if columns.len() > 11 { 3pt } else { 5pt }
  let widths = widths-of(columns, rows, head, room)
  let at(kind, type-size) = widths.map(width => width.at(kind) * (type-size / measured-at) + 2 * pad + 0.2pt)

  let trials = (("full", 9.5pt), ("full", 9pt), ("easy", 9pt), ("easy", 8pt), ("least", 8pt), ("least", 7pt))
  let fitting = trials.find(trial => at(..trial).sum() <= room)
  let (kind, type-size) = if fitting == none { ("easy", 8pt) } else { fitting }
  let groups = (range(columns.len()),)
  if fitting == none {
    groups = groups-of(at(kind, type-size), room)
    cramped(remark, "is too wide, and is cut into " + str(groups.len()) + " parts")
  }

  let grids = groups.map(group => {
    let pick(values) = group.map(i => values.at(i))
    // Cells span others only in a table that is whole.
    let cells(rows) = rows.map(pick).flatten().map(cell => {
      if cell == none { return if groups.len() > 1 [] }
      let body = cell.remove("body")
      if groups.len() > 1 { cell += (rowspan: 1, colspan: 1) }
      if cell.at("colspan", default: 1) > 1 { cell.align = center }
      table.cell(breakable: cell.at("rowspan", default: 1) > 3, ..cell, body)
    }).filter(cell => cell != none)
    let full = pick(at("full", type-size))
    // A heading across columns may be wider than they are.
    for row in if groups.len() == 1 { rows } else { () } {
      for (i, cell) in row.enumerate().filter(((_, cell)) => cell != none and cell.at("colspan", default: 1) > 1) {
        let need = calc.min(measure(text(size: type-size, cell.body)).width + 2 * pad, room)
        let spanned = range(i, i + cell.colspan)
        let lack = calc.max(0pt, need - spanned.map(j => full.at(j)).sum())
        for j in spanned { full.at(j) += lack / cell.colspan }
      }
    }
    text(size: type-size, table(
      columns: shared-out(full, pick(at(kind, type-size)), room),
      align: (x, y) => pick(columns).at(x).side + if y < head { bottom } else { top },
      stroke: none,
      // The first row has room for an accent under the rule.
      inset: (x, y) => (x: pad, bottom: row-padding, top: if y == 0 { 1.5 * row-padding } else { row-padding }),
      table.hline(stroke: rule),
      ..if head > 0 { (table.header(..cells(rows.slice(0, head))), table.hline(stroke: 0.4pt)) },
      ..cells(rows.slice(head)),
      table.hline(stroke: rule),
    ))
  })

  // Only a long table breaks across pages.
  for (i, grid) in grids.enumerate() {
    let long = rows.len() > 25 or measure(grid, width: room).height > tallest-whole
    block(width: 100%, breakable: long, inset: (y: 0.3em), {
      if legend != none and i == 0 { block(sticky: true, width: 100%, below: 0.7em, caption(legend)) }
      align(center, grid)
    })
  }
})
