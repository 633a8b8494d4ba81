const WORDS_A_MINUTE = 230;
const CHARACTERS_A_MINUTE = 450;

/** Kana and Han, which are written without spaces. */
const isUnspaced = (code: number): boolean =>
  (code >= 0x3040 && code <= 0x9fff) || (code >= 0xf900 && code <= 0xfaff);

export function readingMinutes(text: string): number {
  let words = 0;
  let characters = 0;
  let inWord = false;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    const isLetter = code > 32 && !isUnspaced(code) && (code < 0x3000 || code > 0x303f) && code < 0xff00;
    if (isLetter && !inWord) words++;
    else if (isUnspaced(code)) characters++;
    inWord = isLetter;
  }
  return Math.max(1, Math.round(words / WORDS_A_MINUTE + characters / CHARACTERS_A_MINUTE));
}
