// `npm run demo`: converts the samples, and says where to look.
import { spawnSync } from 'node:child_process';

const args = [
  'convert',
  'demo/samples',
  '--out',
  'demo-output',
  '--to',
  'text,markdown,html,json,view,thumbnail,images',
];

process.stdout.write(`$ docmill ${args.join(' ')}\n`);
process.exitCode = spawnSync(process.execPath, ['dist/cli/main.js', ...args], { stdio: 'inherit' }).status ?? 1;

if (process.exitCode === 0) {
  process.stdout.write(`
Have a look at:
  demo-output/orchard-report.pdf/view.html          a PDF in the web view; open it in a browser
  demo-output/inbox.zip/view.html                   a zip, whose view leads to those of its members
  demo-output/orchard-report.docx/document.md       a Word document as Markdown
  demo-output/orchard-report.docx/images/1.png      its first page, drawn by LibreOffice
  demo-output/inbox.zip/items/1/images/1.png        a mail, typeset
  demo-output/inbox.zip/manifest.json               a zip, with links to its members
  demo-output/inbox.zip/items/1/items/1/text.txt    a Word document, from a mail, from that zip

Browse all that in the console, and drag your own files onto it:
  node dist/cli/main.js serve --out demo-output

Or convert them without it:
  node dist/cli/main.js convert <file or folder> --out <folder>
`);
}
