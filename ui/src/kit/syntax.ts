/** Colours for XML. They are decoration only: what changed is the core's to say. */

export type Style = "tag" | "value" | "comment";

export interface Token {
  start: number;
  end: number;
  style: Style;
}

const TOKENS =
  /(<!--[\s\S]*?-->)|<!\[CDATA\[[\s\S]*?\]\]>|(<[/?]?[^\s<>/]+|[/?]?>)|("[^"<]*"|'[^'<]*')/g;

/** Colouring more than this would hold up the window. */
const LONGEST_COLOURED = 1_000_000;

/** In the order of the text. Comments span lines, so the whole text is read at once. */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  if (text.length > LONGEST_COLOURED) return tokens;
  for (const { 0: all, 1: comment, 2: tag, 3: value, index } of text.matchAll(TOKENS)) {
    const style = comment ? "comment" : tag ? "tag" : value ? "value" : undefined;
    if (style) tokens.push({ start: index, end: index + all.length, style });
  }
  return tokens;
}

/** The tokens that overlap a stretch of the text. */
export function tokensWithin(tokens: Token[], start: number, end: number): Token[] {
  const firstWhere = (reached: (token: Token) => boolean) => {
    let [low, high] = [0, tokens.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (reached(tokens[middle] as Token)) high = middle;
      else low = middle + 1;
    }
    return low;
  };
  return tokens.slice(
    firstWhere((token) => token.end > start),
    firstWhere((token) => token.start >= end),
  );
}
