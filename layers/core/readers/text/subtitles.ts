import { decodeHTML } from 'entities';
import type { Source } from '../../bytes/source.js';
import type { FormatId } from '../../identify/table.js';
import type { Document } from '../../model/document.js';
import type { Settings } from '../../model/options.js';
import { type Cue, cueDocument, secondsOf } from './cues.js';
import { wholeText } from './whole-text.js';

const PARSERS: Partial<Record<FormatId, (text: string) => Cue[]>> = {
  ssa: subStationCues,
  sami: samiCues,
  microdvd: frameCues,
};

export async function read(source: Source, settings: Settings, format: FormatId): Promise<Document> {
  const { encoding, text, warnings } = await wholeText(source, settings);
  const title = /^(?:WEBVTT[ \t]+-?|Title:|.*<title>)([^<\n]*)/im.exec(text.slice(0, 500))?.[1]?.trim();
  return cueDocument((PARSERS[format] ?? timedBlocks)(text), { title, encoding }, warnings);
}

const TIMING = /^\s*(\d[\d:.,]*)\s*-->\s*(\d[\d:.,]*)|^(\d+:\d\d:\d\d\.\d+),(\d+:\d\d:\d\d\.\d+)\s*$/;
const MARKUP = /<\/?(?:[biucv]|font|ruby|rt|lang)(?:[.\s][^<>]*)?>|<[\d:.]+>|\{\\[^{}]*\}/gi;

/** SubRip, WebVTT and YouTube's: a line of times, and then the text. People leave out the blank lines between cues. */
function timedBlocks(text: string): Cue[] {
  const lines = text.replace(/^(WEBVTT.*|(STYLE|REGION)[ \t]*(\n.+)+)$/gm, '').split('\n');
  const cues: Cue[] = [{ text: '' }];
  for (const [index, line] of lines.entries()) {
    const timing = TIMING.exec(line);
    const isIdentifier = TIMING.test(lines[index + 1] ?? '') && (/^\s*\d+\s*$/.test(line) || !lines[index - 1]?.trim());
    if (timing)
      cues.push({ start: secondsOf(timing[1] ?? timing[3]), end: secondsOf(timing[2] ?? timing[4]), text: '' });
    else if (!line.trim()) cues.push({ text: '' });
    else if (!isIdentifier) (cues.at(-1) as Cue).text += `${line}\n`;
  }
  const spoken = (written: string) =>
    decodeHTML(written.replace(/<v(?:\.[^\s<>]*)?\s+([^\s<>][^<>]*)>/g, '$1: ').replace(MARKUP, ''), 1);
  return cues.map((cue) => ({ ...cue, text: spoken(cue.text) }));
}

const USUAL_FIELDS = 'Layer, Start, End, Style, Name, MarginL, MarginR, MarginV, Effect, Text';

function subStationCues(text: string): Cue[] {
  const fields = (/^\[Events\]\s+Format:(.*)/im.exec(text)?.[1] ?? USUAL_FIELDS)
    .toLowerCase()
    .split(',')
    .map((name) => name.trim());
  return [...text.matchAll(/^(?:Dialogue|Comment):(.*)/gim)].map(([, line = '']) => {
    const values = line.split(',');
    const field = (name: string) => values[fields.indexOf(name)]?.trim();
    // The text is the last field, and may have commas of its own. Between \p1 and \p0 it is a drawing.
    const said = values
      .slice(fields.length - 1)
      .join(',')
      .replace(/\{(?=[^{}]*\\p[1-9])[^{}]*\}[^{]*|\{[^{}]*\}/g, '');
    return {
      start: secondsOf(field('start')),
      end: secondsOf(field('end')),
      speaker: field('name'),
      text: said.replace(/\\n/gi, '\n').replaceAll('\\h', '\xa0'),
    };
  });
}

function samiCues(text: string): Cue[] {
  return text
    .split(/<sync\s/i)
    .slice(1)
    .map((part) => {
      const start = Number(/^[^>]*start\s*=\s*["']?(\d+)/i.exec(part)?.[1] ?? 0) / 1000;
      const content = part
        .replace(/^[^>]*>/, '')
        .replace(/\s+/g, ' ')
        .replace(/<(br|p)\b[^<>]*>/gi, '\n');
      return { start, end: start, text: decodeHTML(content.replace(/<[^<>]*>/g, '')) };
    });
}

/** MicroDVD counts frames. A first cue may give their rate. */
function frameCues(text: string): Cue[] {
  const [stated = '', rate = '25'] = /^\{[01]\}\{[01]\}([1-9]\d(?:\.\d+)?)\s*$/m.exec(text.slice(0, 40)) ?? [];
  return text
    .replace(stated, '')
    .split('\n')
    .map((line) => {
      const [frames = '', start, end] = /^\{(\d+)\}\{(\d*)\}/.exec(line) ?? [];
      const said = line
        .slice(frames.length)
        .replace(/\{[a-z]:[^{}]*\}/gi, '')
        .replaceAll('|', '\n');
      return { ...(frames && { start: Number(start) / Number(rate), end: Number(end) / Number(rate) }), text: said };
    });
}
