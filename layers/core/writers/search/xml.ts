// Properties, structure, character attributes and offsets, as schemas/document.xsd describes them.
import type { Block } from '../../model/document.js';
import type { Metadata } from '../../model/metadata.js';
import type { PlacedSection } from '../../model/offsets.js';
import { propertiesOf } from '../../model/properties.js';
import { TemplateParts } from '../templates/template.js';
import type { Writer } from '../writers.js';
import { XML_DECLARATION, xmlNode, xmlStart, xmlText } from '../xml-markup.js';
import { blockXml } from './xml-blocks.js';

const FIELD = '<MetaData name="$NAME" content="$CONTENT"/>';

export const write: Writer = ({ metadata }, createFile, _settings, { format, templates }) => {
  const file = createFile('document.xml', 'application/xml');
  const template = new TemplateParts(templates.xml, metadata, FIELD);
  const [start, end] = template.isFrame ? ['', ''] : [xmlStart('document', { version: 1, format }), '\n</document>'];
  let head = `${XML_DECLARATION}${start}${template.top}\n${propertiesXml(metadata)}`;
  let sectionEnd = '';
  let openMember: number | undefined;

  const topBlock = (block: Block) => {
    const isFirstHeading = block.type === 'heading' && block.level === 1 && openMember === undefined;
    return (block.continues ? '' : '\n') + (isFirstHeading ? template.takeFirstHeadingStart() : '') + blockXml(block);
  };
  const memberEnd = () => (openMember === undefined ? '' : '\n</member>');

  return {
    section(piece) {
      const { member, blocks } = piece;
      let xml = head + (member?.number === openMember ? '' : memberEnd());
      if (!piece.continues || !sectionEnd) xml += sectionEnd + sectionStart(piece);
      if (member && member.number !== openMember)
        xml += `\n${xmlStart('member', { name: member.name, format: member.format })}\n${propertiesXml(member.metadata)}`;
      [head, sectionEnd, openMember] = ['', '</section>', member?.number];
      return file.write(xml + blocks.map(topBlock).join(''));
    },
    end: () =>
      file.write(`${head}${memberEnd()}${sectionEnd}${template.takeFirstHeadingStart()}${template.bottom}${end}\n`),
  };
};

/** A word may go on from one page to the next, so no white space may come between its parts. */
function sectionStart({ index, type, number, name, hidden, size, ocrConfidence, blocks }: PlacedSection): string {
  const [w, h] = size ? [size.width, size.height].map((length) => `${Number(length.toFixed(2))}${size.unit}`) : [];
  const attributes = { index, type, number, name, hidden, w, h, ocrConfidence };
  return (blocks[0]?.continues ? '' : '\n') + xmlStart('section', attributes);
}

function propertiesXml(metadata: Metadata): string {
  const properties = propertiesOf(metadata).map(
    ({ name, value, type, isCustom }) => `\n${xmlNode('property', { name, type, custom: isCustom }, xmlText(value))}`,
  );
  return xmlNode('properties', {}, properties.join(''));
}
