// The signs of formats that share a container.
import type { Signs } from '../format.js';

const magic = (pattern: string): Signs => ({ magic: new RegExp(`^${pattern}`, 's') });

/** An ISO media file, by its major brand. */
export const ftyp = (brands: string) => magic(`.{4}ftyp(${brands})`);

/** A RIFF file, by its form type. RF64 and BW64 are RIFF beyond 4 GB. */
export const riff = (forms: string) => magic(`(RIF[FX]|RF64|BW64).{4}(${forms})`);

/** An IFF file, by its form type. */
export const iff = (forms: string) => magic(`FORM.{4}(${forms})`);

/** An Ogg file, by the first packet of its first stream. */
export const ogg = (packet: string) => magic(`OggS.{24}(${packet})`);

/** An SQLite database, by its application id. */
export const sqlite = (application: string) => magic(`SQLite format 3\\0.{52}(${application})`);

/** A Palm database, by its type and creator. */
export const palm = (creator: string) => magic(`.{60}(${creator})`);

/** A file of Corel's office suite, by its product and file type. */
export const perfectOffice = (type: string) => magic(`\\xffWPC.{4}(${type})`);

/** XML, by its root and something in the root's tag, which is mostly the namespace. */
export const xml = (xmlRoot: string | RegExp, xmlRootTag?: RegExp): Signs => ({ xmlRoot, xmlRootTag });

/** A JSON object that has this near its start. */
export const json = (member: string): Signs => ({
  opening: new RegExp(`^\\s*\\{.{0,2000}?${member}`, 's'),
  isJson: true,
});

/** Base64 between lines that name what it is. Tools put a readable summary in front. */
export const armour = (label: string): Signs => ({
  opening: new RegExp(`^((Bag Attributes|Certificate:|subject=).{0,8000}?)?\\s*-----BEGIN (${label})-----`, 's'),
});

/** A script, by its name or by the interpreter in its first line. */
export const script = (interpreters: string): Signs => ({
  byName: true,
  opening: new RegExp(`^#! ?/[\\w/.-]*(/|env (-S )?)(${interpreters})[\\d.]*\\s`),
});

/** A kind of plain text that has no sign but its name. */
export const NAMED: Signs = { byName: true };
