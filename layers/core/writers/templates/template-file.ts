// Reads and checks a template's INI file.
import { parseXmlDocument } from 'slimdom';
import { messageOf, OptionsError } from '../../model/errors.js';
import { asXhtml } from '../html/xhtml.js';
import { TEMPLATE_KEYS, type Template, TemplateParts } from './template.js';

export interface ReadTemplate {
  template: Template;
  /** What it has that is not used, in words. */
  unused: string[];
}

/** For `xhtml`, it must be XML as well as HTML. Throws OptionsError. */
export function readTemplate(ini: string, kind: 'html' | 'xhtml' | 'xml'): ReadTemplate {
  const template: Template = { isFrame: false };
  const unused: string[] = [];
  for (const line of ini.split(/\r\n?|\n/)) {
    const [, name, written = ''] = /^\s*p?(sz\w+)\s*=\s*(.*?)\s*$/is.exec(line) ?? [];
    const value = written.replace(/^"(.*)"$/s, '$1');
    const key = TEMPLATE_KEYS.find((known) => known.toLowerCase() === name?.toLowerCase());
    if (key && template[key] !== undefined) throw new OptionsError(`The template has ${key} twice.`);
    if (key) template[key] = value;
    else if (name && value) unused.push(name);
    const known = key === 'szUserSummary' ? /^\$(NAME|CONTENT)/ : /^\$(USER)?SUMMARY/;
    if (key)
      for (const [token] of value.matchAll(/\$[A-Z]{3,}\w*/g))
        if (!known.test(token)) unused.push(`${token} in ${key}`);
  }
  if (TEMPLATE_KEYS.every((key) => template[key] === undefined))
    throw new OptionsError(`The template has none of ${TEMPLATE_KEYS.join(', ')}. Write each as a line, name=value.`);
  if (!template.szUserSummary) delete template.szUserSummary;
  // The output has a declaration of its own, and may have only one.
  if (template.szMainTop) template.szMainTop = template.szMainTop.replace(/^<\?xml\s.*?\?>\s*/s, '');

  const { top, bottom, heading } = sampleOf(template, kind);
  template.isFrame =
    kind === 'xml'
      ? faultOf(`${top}<section/>${bottom}`) === undefined && faultOf(`<a>${top}</a>`) !== undefined
      : /<(html|body)\b/i.test(top);
  const whole = `${top}<section>${heading}</section>${bottom}`;
  const fault = kind !== 'html' && faultOf(template.isFrame ? whole : `<document>${whole}</document>`);
  if (fault)
    throw new OptionsError(`The template would not give well-formed XML, which the output ${kind} needs: ${fault}`);
  return { template, unused };
}

function sampleOf(template: Template, kind: string) {
  const parts = new TemplateParts(template, { title: 'Title', custom: { Name: 'Value' } }, '<field/>');
  const written = (markup: string) => (kind === 'xhtml' ? asXhtml(markup) : markup);
  return { top: written(parts.top), bottom: written(parts.bottom), heading: written(parts.takeFirstHeadingStart()) };
}

function faultOf(xml: string): string | undefined {
  try {
    parseXmlDocument(xml);
    return undefined;
  } catch (error) {
    return `${messageOf(error).split('\n')[0]}.`;
  }
}
