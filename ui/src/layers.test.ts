/** Holds ui/src to its layers, by the imports that a TypeScript parser finds. */
import { readdirSync, readFileSync, statSync } from "node:fs";
import { posix } from "node:path";
import { parseSync, Visitor } from "vite";
import { expect, test } from "vitest";

/** Lowest first. Each may use those before it. */
const LAYERS = ["backend", "kit", "workspace", "shared", "places", "frame", "main.tsx"];
/** All that the kit may know of the backend, and so nothing of federations. */
const FOR_THE_KIT = "backend/failures.ts";

/** The text of each file, by its path. */
type Tree = Record<string, string>;
type Import = [from: string, to: string];

/** What a file imports, in any way. `undefined` stands for what only running it would tell. */
function specifiersIn(file: string, text: string) {
  if (!/\.[cm]?[jt]sx?$/.test(file)) return [];
  const { program, errors } = parseSync(file, text);
  if (errors[0]) throw new Error(`${file}: ${errors[0].message}`);
  const found: (string | undefined)[] = [];
  const take = ({ source }) => void (source && found.push(source.value));
  new Visitor({
    ImportDeclaration: take,
    ExportAllDeclaration: take,
    ExportNamedDeclaration: take,
    ImportExpression: take,
    TSImportType: take,
    TSExternalModuleReference: ({ expression }) => take({ source: expression }),
    MemberExpression({ object, property }) {
      if (object.type === "MetaProperty" && property.name === "glob") found.push(undefined);
    },
  }).visit(program);
  return found;
}

function importsIn(tree: Tree) {
  const imports: Import[] = [];
  const unread: string[] = [];
  for (const [file, text] of Object.entries(tree)) {
    for (const specifier of specifiersIn(file, text)) {
      if (specifier && !/^[./]/.test(specifier)) continue;
      const path = posix.join(posix.dirname(file), specifier?.replace(/\?.*/, "") ?? "");
      if (path.startsWith("../../assets/")) continue;
      const endings = ["", ".ts", ".tsx", "/index.ts", "/index.tsx"];
      const to = endings.map((ending) => posix.join(path + ending)).find((it) => it in tree);
      if (specifier && to) imports.push([file, to]);
      else unread.push(`${file} imports ${specifier ?? "a computed name"}: not a file of ui/src`);
    }
  }
  return { imports, unread };
}

/** One way round for each import that closes a loop. */
function loopsIn(imports: Import[]) {
  const loops: string[] = [];
  const done = new Set<string>();
  function visit(way: string[], node: string) {
    if (way.includes(node)) loops.push([...way.slice(way.indexOf(node)), node].join(" → "));
    if (way.includes(node) || done.has(node)) return;
    const next = imports.filter(([from]) => from === node).map(([, to]) => to);
    for (const to of new Set(next)) visit([...way, node], to);
    done.add(node);
  }
  for (const [from] of imports) visit([], from);
  return loops;
}

/** The same import between the folders where the two paths part, if they do. */
function betweenFolders([from, to]: Import): Import[] {
  const [a, b] = [from, to].map((file) => file.split("/").slice(0, -1));
  if (a.join() === b.join()) return [];
  let shared = 0;
  while (a[shared] === b[shared]) shared++;
  const folder = (parts: string[]) => `${parts.slice(0, shared + 1).join("/")}/`;
  return [[folder(a), folder(b)]];
}

function whyForbidden([from, to]: Import) {
  const [[layer, place], [itsLayer, itsPlace]] = [from.split("/"), to.split("/")];
  if (!LAYERS.includes(layer)) return undefined;
  if (LAYERS.indexOf(layer) < LAYERS.indexOf(itsLayer)) return `${layer} lies below ${itsLayer}`;
  if (layer === "places" && itsLayer === "places" && place !== itsPlace)
    return "places reach each other only by address";
  if (layer === "kit" && itsLayer === "backend" && to !== FOR_THE_KIT)
    return "the kit knows no federation";
  return undefined;
}

function faultsIn(tree: Tree) {
  const { imports, unread } = importsIn(tree);
  const isClaimed = (file: string) =>
    LAYERS.includes(file.split("/")[0]) && !/^(places|shared)\/[^/]+$/.test(file);
  return [
    ...unread,
    ...Object.keys(tree).flatMap((file) => (isClaimed(file) ? [] : `no layer claims ${file}`)),
    ...imports.flatMap((one) =>
      whyForbidden(one) ? `${one.join(" → ")}: ${whyForbidden(one)}` : [],
    ),
    ...loopsIn(imports).map((loop) => `files loop: ${loop}`),
    ...loopsIn(imports.flatMap(betweenFolders)).map((loop) => `folders loop: ${loop}`),
  ];
}

test("ui/src keeps to its layers, and has no loop", () => {
  const at = (file: string) => `${import.meta.dirname}/${file}`;
  const files = readdirSync(at(""), { recursive: true, encoding: "utf8" })
    .map((file) => file.replaceAll("\\", "/"))
    .filter((file) => statSync(at(file)).isFile() && !/\.test\.ts$|(^|\/)\./.test(file));
  const tree = Object.fromEntries(files.map((file) => [file, readFileSync(at(file), "utf8")]));
  expect(importsIn(tree).imports).toContainEqual(["main.tsx", "frame/App.tsx"]);
  expect(faultsIn(tree)).toEqual([]);
}, 60_000);

test.each([
  'import { a } from "./a";',
  'import "./a";',
  'import type { A } from "./a";',
  'export * from "./a";',
  'export type { A } from "./a";',
  'const later = () => <Lazy load={import("./a")} />;',
  'type B = import("./a").A;',
  'import a = require("./a");',
  'import url from "./a.ts?url";',
])("a loop of files is found through %s", (text) => {
  expect(faultsIn({ "kit/a.ts": 'import "./b";', "kit/b.tsx": text })).toEqual([
    "files loop: kit/a.ts → kit/b.tsx → kit/a.ts",
  ]);
});

test("what only looks like an import is none", () => {
  const text = `// import "./a";\nexport const text = 'import "./a"';`;
  expect(faultsIn({ "kit/a.ts": 'import "./b"; import "react";', "kit/b.ts": text })).toEqual([]);
});

/** Files that hold just these imports, each written `from to`. */
function treeOf(imports: string[]) {
  const tree: Tree = {};
  for (const [from, to] of imports.map((one) => one.split(" "))) {
    tree[from] = `${tree[from] ?? ""}import "./${posix.relative(posix.dirname(from), to)}";`;
    tree[to] ??= "";
  }
  return tree;
}

test.each([
  [
    [
      "shared/a/1.ts shared/b/1.ts",
      "shared/b/deep/2.ts shared/c/1.ts",
      "shared/c/2.ts shared/a/2.ts",
    ],
    "folders loop: shared/a/ → shared/b/ → shared/c/ → shared/a/",
  ],
  [
    ["places/a/1.ts places/a/b/1.ts", "places/a/b/2.ts places/a/2.ts"],
    "folders loop: places/a/ → places/a/b/ → places/a/",
  ],
  [["places/a/1.ts frame/1.ts"], "places/a/1.ts → frame/1.ts: places lies below frame"],
  [["shared/a/1.ts places/a/1.ts"], "shared/a/1.ts → places/a/1.ts: shared lies below places"],
  [["kit/1.ts workspace/1.ts"], "kit/1.ts → workspace/1.ts: kit lies below workspace"],
  [
    ["places/a/1.ts places/b/1.css"],
    "places/a/1.ts → places/b/1.css: places reach each other only by address",
  ],
  [["kit/1.ts backend/index.ts"], "kit/1.ts → backend/index.ts: the kit knows no federation"],
  [["frame/1.ts helpers/1.ts"], "no layer claims helpers/1.ts"],
  [["frame/1.ts places/loose.ts"], "no layer claims places/loose.ts"],
])("%j is refused", (imports, fault) => {
  expect(faultsIn(treeOf(imports))).toEqual([fault]);
});

test.each([
  ["import(name);", "a computed name"],
  ['import.meta.glob("./*.ts");', "a computed name"],
  ['import "./gone";', "./gone"],
])("%s cannot be followed, so it is refused", (text, what) => {
  expect(faultsIn({ "kit/a.ts": text })).toEqual([
    `kit/a.ts imports ${what}: not a file of ui/src`,
  ]);
});
