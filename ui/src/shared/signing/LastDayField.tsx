import { TextField } from "../../kit/inputs";
import { Notice } from "../../kit/notices";

/** Days are read in UTC, and the last one still counts. */
export const isPast = (day: string) =>
  new Date(day).toJSON()?.slice(0, 10) === day && day < new Date().toJSON().slice(0, 10);

interface LastDayFieldProps {
  label: string;
  help: string;
  value: string;
  onChange: (day: string) => void;
}

/** The day after which a certificate no longer counts. */
export function LastDayField(props: LastDayFieldProps) {
  return (
    <>
      <TextField placeholder="YYYY-MM-DD" {...props} />
      {isPast(props.value.trim()) && (
        <Notice severity="warning">That day is over, so what it signs is refused at once.</Notice>
      )}
    </>
  );
}
