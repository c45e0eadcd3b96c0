// Sets the parts that nodes.ts describes. Every decision has been made there; this only draws.
#let data = json("data.json")
#let faint = rgb("#b8bec7")
#let families = data.families

#set document(title: data.title, author: data.author, date: none)
#set text(font: families.Arimo, size: 10pt, fallback: false, overhang: false, hyphenate: false)
#set text(top-edge: 0.92em, bottom-edge: -0.24em, ligatures: false, cjk-latin-spacing: none)
#set par(leading: 0.06em, spacing: 0pt, linebreaks: "simple")
#set block(spacing: 0pt)
#show heading: none
#show math.equation: set text(font: ("New Computer Modern Math",) + families.Tinos)

#let formula(f) = {
  let part(key) = if key in f { formula(f.at(key)) }
  if f.type == "text" {
    if "upright" in f { math.op(f.text) } else { f.text.clusters().map(c => [#symbol(c)]).join() }
  } else if f.type == "row" {
    [#f.items.map(formula).join()]
  } else if f.type == "fraction" {
    let (over, under) = (part("numerator"), part("denominator"))
    if "noBar" in f { math.mat(delim: none, (over,), (under,)) } else { math.frac(over, under) }
  } else if f.type == "root" {
    math.root(part("degree"), part("base"))
  } else if f.type == "scripts" {
    math.attach((if "stacked" in f { math.limits } else { math.scripts })(part("base")), b: part("lower"), t: part("upper"))
  } else if f.type == "fenced" {
    let sign(s) = s.clusters().map(c => [#symbol(c)]).join()
    math.lr([#sign(f.open)#part("content")#sign(f.close)])
  } else if f.type == "accent" {
    if "below" in f or f.mark.codepoints().len() != 1 {
      math.attach(math.limits(part("base")), ..((if "below" in f { "b" } else { "t" }): f.mark))
    } else { math.accent(part("base"), f.mark) }
  } else {
    math.mat(delim: none, ..f.rows.map(row => row.map(formula)))
  }
  []
}

#let picture(p) = {
  let size = (width: p.width * 1pt, height: p.height * 1pt)
  if "file" in p {
    // As bytes, an SVG has no folder in which a link could be followed.
    box(image(read(p.file, encoding: none), format: p.format, fit: "stretch", ..size))
  } else {
    box(..size, stroke: (paint: faint, thickness: 0.6pt, dash: "dashed"), clip: true, inset: 2pt, {
      align(center + horizon, text(size: 8pt, fill: rgb("#57606a"), p.label))
    })
  }
}

#let marked(body, marks) = {
  if "script" in marks { body = (if marks.script == "sub" { sub } else { super })(typographic: false, body) }
  if "underline" in marks { body = underline(body) }
  if "strike" in marks { body = strike(body) }
  if "background" in marks { body = highlight(fill: rgb(marks.background), body) }
  if "link" in marks { link(marks.link, body) } else { body }
}

#let piece(p) = {
  if p.type == "picture" { return picture(p) }
  let body = if p.type == "text" { p.parts.join(h(0.001pt)) } else { math.equation(formula(p.formula)) }
  text(
    font: families.at(p.look.font),
    size: p.look.size * 1pt,
    fill: rgb(p.look.color),
    weight: if "bold" in p.look { 700 } else { 400 },
    style: if "italic" in p.look { "italic" } else { "normal" },
    if "marks" in p { marked(body, p.marks) } else { body },
  )
}

#let paragraph(n) = {
  set text(size: n.size * 1pt, dir: if "rtl" in n { rtl } else { ltr })
  let side = n.at("align", default: none)
  set align((left: left, center: center, right: right).at(side)) if side not in (none, "justify")
  let first = n.at("firstLine", default: 0) * 1pt
  let indent = n.at("indent", default: 0) * 1pt + calc.min(first, 0pt)
  block(
    width: 100%,
    above: n.above * 1pt,
    below: n.below * 1pt,
    inset: if "rtl" in n { (right: indent) } else { (left: indent) },
    fill: if "fill" in n { rgb(n.fill) },
    sticky: "heading" in n,
    {
      if "heading" in n { heading(level: n.heading.level, n.heading.title) }
      par(justify: side == "justify", hanging-indent: calc.max(-first, 0pt), {
        if first > 0pt { h(first) }
        n.pieces.map(piece).join()
      })
    },
  )
}

// Most cells are this, and a table is set much faster without a block in each.
#let is-bare(n) = n.type == "paragraph" and n.indent == 0 and n.firstLine == 0 and "fill" not in n and "rtl" not in n
#let bare(n) = {
  let body = n.pieces.map(piece).join()
  if n.at("align", default: none) in ("center", "right") { align(if n.align == "right" { right } else { center }, body) } else { body }
}

#let nodes(list) = for n in list {
  if n.type == "paragraph" {
    paragraph(n)
  } else if n.type == "item" {
    set text(dir: if n.rtl { rtl } else { ltr })
    block(spacing: n.gap * 1pt, grid(columns: (n.indent * 1pt, 1fr), piece(n.label), nodes(n.nodes)))
  } else if n.type == "table" {
    let cell(c) = grid.cell(
      x: c.x,
      y: c.y,
      colspan: c.columns,
      rowspan: c.rows,
      fill: if "fill" in c { rgb(c.fill) },
      if c.nodes.len() == 1 and is-bare(c.nodes.first()) { bare(c.nodes.first()) } else { nodes(c.nodes) },
    )
    block(spacing: 8pt, grid(
      columns: n.widths.map(width => width * 1pt),
      inset: (x: n.padding * 1pt, y: n.padding * 0.6pt),
      stroke: 0.5pt + faint,
      ..if n.header.len() > 0 { (grid.header(..n.header.map(cell)),) },
      ..n.cells.map(cell),
    ))
  } else if n.type == "panel" {
    let edge = n.at("edge", default: none)
    block(
      width: 100%,
      spacing: 8pt,
      fill: if "fill" in n { rgb(n.fill) },
      stroke: if edge != none { ((edge): (if edge == "left" { 2pt } else { 0.5pt }) + faint) },
      inset: if edge == none { 4pt } else { ((edge): 8pt) },
      nodes(n.nodes),
    )
  } else {
    block(spacing: 8pt, line(length: 100%, stroke: 0.5pt + faint))
  }
}

// Text that is too tall for its shape is set in a wider one, and that is scaled down.
#let text-shape(s) = context {
  let body = nodes(s.nodes)
  let at(factor) = block(width: s.width * 1pt / factor, body)
  let factor = (1, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3).find(k => measure(at(k)).height * k <= s.room * 1pt)
  if factor == none { factor = calc.min(0.3, s.room * 1pt / measure(at(0.3)).height) }
  let height = measure(at(factor)).height
  let drop = if s.centred { calc.max(0pt, s.height * 1pt - height * factor) / 2 } else { 0pt }
  let whole = box(width: s.width * 1pt / factor, height: height + 1pt, body)
  place(top + left, dx: s.x * 1pt, dy: s.y * 1pt + drop, scale(factor * 100%, origin: top + left, place(top + left, whole)))
}

#let shape(s) = if s.type == "text" { text-shape(s) } else {
  place(top + left, dx: s.x * 1pt, dy: s.y * 1pt, picture(s))
}

#for part in data.parts {
  let size = (width: part.width * 1pt, height: part.height * 1pt)
  if "shapes" in part {
    page(..size, margin: 0pt, part.shapes.map(shape).sum(default: []))
  } else {
    page(..size, margin: part.margin * 1pt, [#nodes(part.nodes)])
  }
}
