import { Component, type ReactNode } from "react";
import { asFailure, logFailure, logText } from "../backend/failures";
import { Button } from "./Button";
import { Notice } from "./notices";

interface Props {
  /** The part, as the message and the log name it: "The inspector". */
  name: string;
  /** Puts the message in a box like the one that has failed. */
  around?: (message: ReactNode) => ReactNode;
  children: ReactNode;
}

interface State {
  fault?: { shown: string; logged: string };
}

/**
 * Shows a message in place of a part that cannot be drawn, so that the rest goes on working. The
 * part is tried again whenever its parent is drawn: after a move, a selection or an edit.
 */
export class ErrorBoundary extends Component<Props, State> {
  override state: State = {};

  // The part is still on the page here, with any password box whose value must not be logged.
  static getDerivedStateFromError(thrown: unknown): State {
    return { fault: { shown: asFailure(thrown).message, logged: logText(thrown) } };
  }

  override componentDidCatch() {
    if (this.state.fault) logFailure(this.props.name, this.state.fault.logged);
  }

  override componentDidUpdate(lastProps: Props, last: State) {
    if (last.fault && this.state.fault && lastProps !== this.props) this.retry();
  }

  private readonly retry = () => this.setState({ fault: undefined });

  override render() {
    const { name, around, children } = this.props;
    if (!this.state.fault) return children;
    const message = (
      <div className="section fault">
        <Notice severity="error">
          <strong>{name} could not be shown.</strong>
          What you have saved is safe. Help › Open the Log has a record of this.
          <details>
            <summary className="muted">Details</summary>
            <code>{this.state.fault.shown}</code>
          </details>
          <div className="row">
            <Button onClick={this.retry}>Try again</Button>
          </div>
        </Notice>
      </div>
    );
    return around ? around(message) : message;
  }
}
