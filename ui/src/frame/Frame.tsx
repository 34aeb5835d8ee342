import { ErrorBoundary } from "../kit/ErrorBoundary";
import { Section } from "../kit/layout";
import { Refusal } from "../kit/notices";
import { useLocation } from "../workspace/location";
import { useStore } from "../workspace/store";
import { useProblemsShown } from "./actions";
import { Problems } from "./Problems";
import { PLACES } from "./places";
import { Sidebar } from "./Sidebar";
import { StatusBar } from "./StatusBar";

export function Frame() {
  // Drawn at every move, so that a part that has failed is tried again.
  const { place } = useLocation();
  const problemsShown = useProblemsShown();
  const unreadable = useStore((state) => state.unreadable);
  const { View, title } = PLACES[place];
  return (
    <div className="frame">
      <ErrorBoundary name="The sidebar">
        <Sidebar />
      </ErrorBoundary>
      <main aria-label={title} tabIndex={-1}>
        {unreadable && (
          <Section title="The workspace cannot be read, so what you see may be out of date">
            <Refusal failure={unreadable} />
          </Section>
        )}
        <ErrorBoundary key={place} name={title}>
          <View />
        </ErrorBoundary>
        {problemsShown && <Problems />}
      </main>
      <StatusBar />
    </div>
  );
}
