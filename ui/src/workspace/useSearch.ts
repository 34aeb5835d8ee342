import { useEffect, useState } from "react";
import type { Command, Reply, Request } from "../backend";
import { type Asked, useAsk } from "./useAsk";

/** How long typing must pause before the core searches. */
const PAUSE = 150;

/**
 * Has the core search for what is typed. The last answer stays while the next is looked for, so
 * that the list does not blink; `searched` is the text that it answers.
 */
export function useSearch<C extends Command>(
  name: C,
  typed: string,
  request: (text: string) => Request<C>,
  every?: number,
): Asked<Reply<C>> & { searched: string } {
  const [text, setText] = useState(typed.trim());
  useEffect(() => {
    const timer = setTimeout(() => setText(typed.trim()), PAUSE);
    return () => clearTimeout(timer);
  }, [typed]);
  const asked = useAsk(name, request(text), every);
  const [last, setLast] = useState({ answer: asked.answer, searched: text });
  if (asked.answer !== undefined && asked.answer !== last.answer) {
    setLast({ answer: asked.answer, searched: text });
  }
  return { ...asked, ...last, ...(asked.failure && { answer: undefined }) };
}
