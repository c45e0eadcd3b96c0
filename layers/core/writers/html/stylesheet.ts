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
