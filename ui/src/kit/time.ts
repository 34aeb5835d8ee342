/** `2027-03-01 14:05`, in the user's time zone. */
export function timeText(at: string, to: "minutes" | "seconds" = "minutes"): string {
  const moment = new Date(at);
  const local = new Date(moment.getTime() - moment.getTimezoneOffset() * 60_000);
  return local
    .toISOString()
    .slice(0, to === "seconds" ? 19 : 16)
    .replace("T", " ");
}
