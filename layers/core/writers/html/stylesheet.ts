export const stylesheet = `
body { margin: 0; padding: 1rem; background: #f3f4f6; color: #1f2328; font: 16px/1.5 system-ui, sans-serif; }
section { box-sizing: border-box; max-width: 54rem; margin: 0 auto 1rem; padding: clamp(1rem, 5vw, 3rem); background: #fff;
  box-shadow: 0 1px 3px #0003; overflow-x: auto; overflow-wrap: break-word; }
section.sheet { max-width: none; }
h1, h2, h3, h4, h5, h6 { margin: 1.2em 0 .5em; line-height: 1.25; }
section > :first-child { margin-top: 0; }
p, figure, pre, table, blockquote { margin: 0 0 .8em; }
p { white-space: pre-wrap; }
p, li, td, th { line-height: 1.4; }
li p, td p, th p, aside p { margin-bottom: .2em; }
a { color: #0b57d0; }
img { max-width: 100%; height: auto; }
table { border-collapse: collapse; }
td, th { padding: .3em .6em; border: 1px solid #c9ced6; text-align: start; vertical-align: top; }
th { background: #f3f4f6; }
pre { padding: .8em; background: #f3f4f6; overflow-x: auto; }
blockquote { padding-inline-start: 1em; border-inline-start: 3px solid #c9ced6; }
li.labelled, aside { display: flex; gap: .5em; }
li.labelled { margin-inline-start: -1.5em; }
.label { flex: none; min-width: 1em; }
header, footer, aside, .caption, .footnote { color: #57606a; font-size: .9em; }
header, .mail-headers { margin-bottom: 1em; padding-bottom: .6em; border-bottom: 1px solid #d8dce2; }
footer { margin-top: 1em; padding-top: .6em; border-top: 1px solid #d8dce2; }
.comment { margin: .5em 0; padding: .4em .7em; background: #fff8d6; }
.speaker { margin-top: 1em; padding-top: .6em; border-top: 1px dashed #d8dce2; }
.sheet table { width: max-content; }
.sheet td, .sheet th { padding: .1em .4em; }
mark { background: none; color: inherit; }
.redact { overflow-wrap: anywhere; }
math { margin: 0 .1em; }
.picture { padding: 0 .3em; border: 1px dashed #8c959f; font-size: .9em; }
nav { margin-bottom: 1em; padding-bottom: .6em; border-bottom: 1px solid #d8dce2; }
section.page { display: flex; flex-direction: column; }
.page > nav { order: -2; }
.page > header { order: -1; }
.page > .note, .page > .footnote { order: 1; }
.page > footer { order: 2; }
.page > :is(h1, h2, h3, h4, h5, h6) { margin-top: .6em; }
.page > :is(ul, ol) { margin-top: 0; }
.page > table { align-self: start; }
@media print { body { padding: 0; background: none; } section { box-shadow: none; } section + section { break-before: page; } }
`;

export const NAVIGATION_CSS = `
nav.contents, nav.pager { box-sizing: border-box; max-width: 54rem; margin: 0 auto 1rem; border: 0; }
nav.contents { padding: 1rem clamp(1rem, 5vw, 3rem); background: #fff; box-shadow: 0 1px 3px #0003; }
nav.contents ul { margin: 0; padding: 0; list-style: none; }
nav.contents ul ul { padding-inline-start: 1.2em; }
nav.pager { display: grid; grid-template-columns: 1fr auto 1fr; padding: 0; }
nav.pager > :last-child { text-align: end; }
@media print { nav.pager { display: none; } }
`;

export const PLACED_CSS = `
section.fixed, section.placed { display: block; width: min-content; max-width: 100%; padding: 0; }
section.fixed { width: fit-content; }
:is(.fixed, .placed) > :not(.paper, .shapes, a) { contain: inline-size; margin: 1rem; }
.paper { position: relative; max-width: 100%; }
.paper > * { position: absolute; inset: 0; width: 100%; height: 100%; }
.paper > img { user-select: none; }
.paper text { white-space: pre; unicode-bidi: plaintext; font-family: sans-serif; }
.unseen * { fill: transparent !important; }
.unseen ::selection { fill: transparent; background: #3b82f655; }
.shapes { position: relative; overflow: hidden; isolation: isolate; }
.shapes > div { position: absolute; box-sizing: border-box; padding: 3.6pt 7.2pt; }
.shapes > .title { display: flex; flex-direction: column; justify-content: center; }
.shapes > .ground { z-index: -1; padding: 0; }
.shapes :is(h1, h2, h3, p, ul, ol, figure) { margin-block: 0 .2em; line-height: 1.15; }
.shapes li { line-height: 1.15; }
.shapes table { width: 100%; }
.ground :is(figure, img) { width: 100%; height: 100%; }
`;
