import { QueryClientProvider } from "@tanstack/react-query";
import { DialogHost } from "../kit/Dialog";
import { ErrorBoundary } from "../kit/ErrorBoundary";
import { useStore, WorkspaceContext } from "../workspace/store";
import { queryClient } from "../workspace/useAsk";
import { Frame } from "./Frame";
import { DropTarget, Notifications } from "./Notifications";
import { Welcome } from "./Welcome";
import "./frame.css";

export function App() {
  const workspace = useStore((state) => state.workspace);
  return (
    <QueryClientProvider client={queryClient}>
      <WorkspaceContext value={workspace ?? null}>
        <ErrorBoundary name="The window">
          {workspace && <Frame key={`${workspace.replacements} ${workspace.path}`} />}
          {workspace === null && <Welcome />}
        </ErrorBoundary>
        <DialogHost />
        <ErrorBoundary
          name="A notification"
          around={(it) => <div className="notifications">{it}</div>}
        >
          <Notifications />
        </ErrorBoundary>
        <DropTarget />
      </WorkspaceContext>
    </QueryClientProvider>
  );
}
