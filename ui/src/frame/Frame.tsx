import { Component, type ReactNode } from "react";
import { asFailure, type Failure } from "../backend";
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
  const place = useLocation((at) => at.place);
  const problemsShown = useProblemsShown();
  const unreadable = useStore((state) => state.unreadable);
  const { View, title } = PLACES[place];
  return (
    <div className="frame">
      <Sidebar />
      <main aria-label={title}>
        {unreadable && (
          <Section title="The workspace cannot be read, so what you see may be out of date">
            <Refusal failure={unreadable} />
          </Section>
        )}
        <Boundary key={place}>
          <View />
        </Boundary>
        {problemsShown && <Problems />}
      </main>
      <StatusBar />
    </div>
  );
}

/** Keeps a fault in one place from blanking the whole window. */
class Boundary extends Component<{ children: ReactNode }, { failure?: Failure }> {
  override state: { failure?: Failure } = {};

  static getDerivedStateFromError(thrown: unknown) {
    return { failure: asFailure(thrown) };
  }

  override render() {
    if (!this.state.failure) return this.props.children;
    return (
      <Section title="This place could not be drawn. Your work is saved.">
        <Refusal failure={this.state.failure} />
      </Section>
    );
  }
}
