import { type Token, tokensWithin } from "../../kit/syntax";
import type { Line } from "./alignment";

export interface Source {
  text: string;
  tokens: Token[];
}

interface CodeLineProps {
  side: "before" | "after";
  source: Source;
  line: Line | undefined;
  changed: boolean;
  /** The severity of what the core says about this line, if anything. */
  flag: string | undefined;
  selectedChange: number | undefined;
}

const SIGNS = { before: "−", after: "+" };
/** Deep indentation is drawn narrower, or it would leave no room for the text. */
const INDENT_WIDTH = 0.5;

export function CodeLine({ side, source, line, changed, flag, selectedChange }: CodeLineProps) {
  if (!line) return <div className="code-line absent" />;
  const indent = /^[ \t]*/.exec(source.text.slice(line.start, line.end))?.[0] ?? "";
  const columns = indent.replaceAll("\t", "    ").length;
  const start = line.start + indent.length;
  const tokens = tokensWithin(source.tokens, start, line.end);
  const edges = [...tokens, ...line.marks].flatMap((span) => [span.start, span.end]);
  const cuts = [...new Set([start, ...edges.filter((at) => at > start && at < line.end)])].sort(
    (a, b) => a - b,
  );
  const covers = (at: number) => (span: { start: number; end: number }) =>
    span.start <= at && at < span.end;
  return (
    <div className={`code-line ${side}`} data-changed={changed} data-flag={flag}>
      <span className="line-number">{line.number}</span>
      <span className="line-sign">{flag ? "!" : changed && SIGNS[side]}</span>
      <code style={{ marginLeft: `min(${columns * INDENT_WIDTH}ch, 30%)` }}>
        {cuts.map((at, index) => {
          const mark = line.marks.find(covers(at));
          const Piece = mark ? "mark" : "span";
          return (
            <Piece
              key={at}
              className={tokens.find(covers(at))?.style}
              data-change={mark?.change}
              data-selected={mark && mark.change === selectedChange}
            >
              {source.text.slice(at, cuts[index + 1] ?? line.end)}
            </Piece>
          );
        })}
      </code>
    </div>
  );
}
