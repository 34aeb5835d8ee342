const STEPS: Record<string, number> = {
  ArrowDown: 1,
  ArrowUp: -1,
  PageDown: 12,
  PageUp: -12,
  End: Infinity,
  Home: -Infinity,
};

/** The item to which a key moves the selection from `index`, if it is a key that moves. */
export function stepTo<T>(items: readonly T[], index: number, key: string): T | undefined {
  const step = STEPS[key];
  return step ? items[Math.max(0, Math.min(items.length - 1, index + step))] : undefined;
}
