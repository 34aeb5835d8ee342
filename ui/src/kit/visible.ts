/** Values are exact, so what tells `gold ` from `gold` must show. The core marks it the same way. */

/** Controls, white space but for the plain space, and what takes no room. */
const HIDDEN = /(?! )[\p{Cc}\p{White_Space}\p{Default_Ignorable_Code_Point}]/gu;

/** In Arabic and Indic scripts and in emoji, these change what is drawn. */
const SHAPING = /[\u0600-\u0dff\u2190-\u2bff\u{1f000}-\u{1faff}](?:\u200c|\u200d|\ufe0f)+$/u;

function marked(character: string, at: number, text: string): string {
  if (SHAPING.test(text.slice(Math.max(0, at - 3), at + character.length))) return character;
  const code = character.codePointAt(0)?.toString(16).toUpperCase();
  return `‹U+${code?.padStart(4, "0")}›`;
}

/** A name, a value or a claim, with `␣` for a space at an edge or doubled, and `‹U+200B›`. */
export function visible(text: string): string {
  return text.replace(HIDDEN, marked).replace(/ +/g, (spaces: string, at: number, all: string) => {
    const isAtEdge = at === 0 || at + spaces.length === all.length;
    // Where a claim's value begins.
    const beginsValue = all[at - 1] === "=" && all[at - 2] !== " ";
    return isAtEdge || beginsValue || spaces.length > 1 ? "␣".repeat(spaces.length) : spaces;
  });
}

/** A sentence or a title, whose spaces and line ends are its own. */
export const visibleIn = (text: string): string =>
  text.replace(HIDDEN, (it: string, at: number) =>
    "\n\t".includes(it) ? it : marked(it, at, text),
  );

/** What a reader takes a text for. Two that differ, and have the same, are twins. */
export const likeness = (text: string): string =>
  text
    .normalize()
    .replace(HIDDEN, "")
    .replace(/[ ␣]|‹U\+\w+›/g, "");
