// What opens a list item, a numbered heading or a caption.

export const BULLET = /^[•◦▪▫‣⁃●○■□◆◇❖❑❒➢➤►▶✓✔☐∙·*–—\-\uf020-\uf0ff]$/;

/** "3.", "(b)", "iv)", "[12]". */
export const ENUMERATOR = /^(?:\d{3}\.|\(?(?:\d{1,2}|[A-Za-z]|[ivx]{2,5}|[IVX]{2,5})[.)]|\[\d{1,3}\]|[\u2460-\u249b])$/;

/** "4", "4.2.1", "B.1", "IV.". */
export const SECTION_NUMBER = /^(?:(?:\d{1,2}|[A-Z])(?:\.\d{1,2}){1,4}\.?|\d{1,2}\.?|[A-Z]\.?|[IVX]{1,5}\.?)$/;

export const CAPTION =
  /^\[?(?:fig(?:ure|ura|\.)?|tab(?:le|la|elle|leau|ella|ela|\.)|abb(?:ildung|\.)|chart|diagram|graph|exhibit|plate|photo|map|listing|рис(?:унок|\.)|таблица|図|表|图|그림|표)\s?(?:[A-Z]?[-.]?\d[\d.\-–]*[a-z]?|[IVX]+\b|(?=:))/i;

export const PAGE_NUMBER =
  /^[-–—|([ ]*(?:page |p\. ?|seite )?(?:\d{1,4}|[ivxlc]{1,6})(?: ?(?:of|\/|von|de) ?\d{1,4})?[-–—|)\] ]*$/i;

/** A line of a table of contents. */
export const ENDS_IN_LEADER = /(?:[.·…_] ?){4,} ?(?:\d{1,4}|[ivxlc]{1,6})$/i;

export function isLabel(text: string): boolean {
  return BULLET.test(text) || ENUMERATOR.test(text) || SECTION_NUMBER.test(text) || text === 'o';
}
