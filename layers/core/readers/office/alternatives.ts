import { child, elements, type XmlElement } from '../../bytes/xml.js';

/** Shapes, text boxes, equations and newer charts. For other extensions the fallback is what we understand. */
const UNDERSTOOD = /\b(wps|wpg|wpc|a14|cx\d*)\b/;

/** What one branch of an `mc:AlternateContent` holds. */
export function chosenContent(alternatives: XmlElement): XmlElement[] {
  const choice = child(alternatives, 'mc:Choice');
  const fallback = elements(child(alternatives, 'mc:Fallback'));
  return UNDERSTOOD.test(choice?.attributes.Requires ?? '') || fallback.length === 0 ? elements(choice) : fallback;
}

/** The children, with each set of alternatives replaced by one of them. */
export function chosenChildren(parent: XmlElement | undefined): XmlElement[] {
  return elements(parent).flatMap((element) =>
    element.name === 'mc:AlternateContent' ? chosenContent(element) : element,
  );
}
