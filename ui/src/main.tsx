// The layers of this folder, lowest first: backend, kit, workspace, shared, places, frame.
// layers.test.ts has the rules.
import "@fontsource-variable/inter/wght.css";
import "@fontsource-variable/jetbrains-mono/wght.css";
import "./kit/theme.css";
import "./kit/base.css";
import "./kit/controls.css";
import "./kit/layout.css";
import "./kit/surfaces.css";
import { createRoot } from "react-dom/client";
import { App } from "./frame/App";
import { start } from "./frame/start";

const root = document.getElementById("root");
if (root) createRoot(root).render(<App />);
void start();
