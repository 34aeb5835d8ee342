import { FileX } from "lucide-react";
import { type ReactNode, useCallback, useMemo } from "react";
import type { ShownFile } from "../../../backend";
import { Empty } from "../../../kit/layout";
import { tokenize } from "../../../kit/syntax";
import { count } from "../../../kit/text";

export function FilePreview({ file }: { file: ShownFile | null }) {
  if (!file)
    return (
      <Empty
        icon={FileX}
        title="No file for this domain"
        text="There is a stylesheet for each agreement that a domain has from a partner."
      />
    );
  if (!file.text)
    return <Empty icon={FileX} title="An empty file" text="No row grants anything here." />;
  return (
    <>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it. */}
      <section key={file.path} className="export-file scroll" aria-label={file.path} tabIndex={0}>
        {file.path.endsWith(".html") ? <Page html={file.text} /> : <Source {...file} />}
      </section>
      {file.lines_cut > 0 && (
        <p className="key">The saved file has {count(file.lines_cut, "more line")}.</p>
      )}
    </>
  );
}

function Source({ path, text }: ShownFile) {
  const pieces = useMemo(() => {
    const pieces: ReactNode[] = [];
    let at = 0;
    for (const { start, end, style } of /\.x[ms]l$/.test(path) ? tokenize(text) : []) {
      pieces.push(
        text.slice(at, start),
        <span key={start} className={style}>
          {text.slice(start, end)}
        </span>,
      );
      at = end;
    }
    return [...pieces, text.slice(at)];
  }, [path, text]);
  return <pre>{pieces}</pre>;
}

/** The core's own page, in which all text is escaped. The shadow root keeps its styles apart. */
function Page({ html }: { html: string }) {
  const fill = useCallback(
    (host: HTMLElement | null) => {
      if (!host) return;
      const root = host.shadowRoot ?? host.attachShadow({ mode: "open" });
      // The window's security policy would block the page's own style element.
      const sheet = new CSSStyleSheet();
      sheet.replaceSync(/<style>([^<]*)/.exec(html)?.[1] ?? "");
      root.adoptedStyleSheets = [sheet];
      const body = document.createElement("body");
      body.innerHTML = html.slice(html.indexOf("<body>"));
      root.replaceChildren(body);
    },
    [html],
  );
  return <div className="export-page" ref={fill} />;
}
