/** Searching every finding of the check, which only the core has. */
import { skipToken } from "@tanstack/react-query";
import { useEffect, useState } from "react";
import type { Finding, FindingPage, FindingQuery } from "../../backend";
import { SeverityIcon } from "../../kit/notices";
import type { Choice, FurtherChoices } from "../../kit/Picker";
import { count } from "../../kit/text";
import { type Asked, useAsk } from "../../workspace/useAsk";
import { FINDING_TITLES, findingKey, keysOf, useRecheckInterval } from "./findings";

const PAUSE = 150;
const MOST_CHOICES = 20;

/** The text, once typing has paused. */
export function useTyped(text: string): string {
  const [typed, setTyped] = useState(text);
  useEffect(() => {
    const timer = setTimeout(() => setTyped(text), PAUSE);
    return () => clearTimeout(timer);
  }, [text]);
  return typed;
}

/**
 * Among all findings, or those of a cause; `null` once that cause is gone. While another search
 * runs, the last page stays and is `stale`.
 */
export function useFindings(query: FindingQuery, cause?: string): Asked<FindingPage | null> {
  const asked = useAsk("findings", [query, cause ?? null], useRecheckInterval());
  const [last, setLast] = useState(asked.answer);
  if (asked.answer === undefined) return { ...asked, answer: last, stale: true };
  if (asked.answer !== last) setLast(asked.answer);
  return asked;
}

/** The finding that an address names, on whatever page it is. */
export function useFinding(chosen: string | undefined): Asked<Finding> {
  const asked = useAsk("findings", chosen ? [{ key: keysOf(chosen) }, null] : skipToken);
  return { ...asked, answer: asked.answer?.findings.find((one) => findingKey(one) === chosen) };
}

export function findingChoice(finding: Finding, choose: (finding: Finding) => void): Choice {
  return {
    key: encodeURIComponent(findingKey(finding)),
    label: finding.message,
    detail: FINDING_TITLES[finding.code],
    mark: <SeverityIcon severity={finding.severity} />,
    choose: () => choose(finding),
  };
}

/** For a list of choices. Before anything is typed it offers none. */
export function useFindingChoices(
  choose: (finding: Finding) => void,
): FurtherChoices & { text: string } {
  const [text, onQuery] = useState("");
  const typed = useTyped(text);
  const isWanted = text.trim() !== "";
  const isAsked = isWanted && typed === text;
  const { answer, failure } = useAsk("findings", isAsked ? [{ text }, null] : skipToken);
  const choices = (answer?.findings ?? [])
    .slice(0, MOST_CHOICES)
    .map((one) => findingChoice(one, choose));
  const note = () => {
    if (failure) return "The findings were not searched.";
    if (!answer) return "Searching the findings…";
    const isCut = answer.matches > MOST_CHOICES;
    return isCut ? `Type to narrow ${count(answer.matches, "finding")}.` : undefined;
  };
  return { text, onQuery, choices, note: isWanted ? note() : undefined };
}
