/** Saves the graph as it is on screen, in a file that needs none of the app's style sheets. */
import { call, failure, type PictureFormat } from "../../backend";
import { showToast } from "../../kit/toast";

const NAMESPACE = "http://www.w3.org/2000/svg";
const GEOMETRY = ["x", "y", "width", "height", "rx", "d", "transform"];
const PAINT = [
  "fill",
  "fill-opacity",
  "stroke",
  "stroke-width",
  "stroke-opacity",
  "stroke-dasharray",
];
const FONT = ["font-family", "font-size", "font-weight", "text-anchor"];
const ALIGNMENTS: Record<string, CanvasTextAlign> = { middle: "center", end: "right" };
/** Web views refuse larger canvases. */
const LONGEST_SIDE = 8192;

export async function savePicture(svg: SVGSVGElement, name: string, format: PictureFormat) {
  const bytes = format === "svg" ? svgOf(svg) : await pngOf(svg);
  const path = await call("save_picture", { name, format, bytes: Array.from(bytes) });
  showToast({ text: "Graph saved", path });
}

const shapesOf = (svg: SVGSVGElement) =>
  svg.querySelectorAll<SVGGraphicsElement>("rect, path, text");

function svgOf(svg: SVGSVGElement): Uint8Array {
  const { y, width, height } = svg.viewBox.baseVal;
  const make = (name: string, attributes: Record<string, string | number | null>) => {
    const element = document.createElementNS(NAMESPACE, name);
    for (const [key, value] of Object.entries(attributes)) {
      if (value !== null) element.setAttribute(key, String(value));
    }
    return element;
  };
  const root = make("svg", { width, height, viewBox: `0 ${y} ${width} ${height}` });
  root.append(make("rect", { y, width, height, fill: getComputedStyle(svg).backgroundColor }));
  for (const shape of shapesOf(svg)) {
    const style = getComputedStyle(shape);
    const properties = shape.localName === "text" ? [...PAINT, ...FONT] : PAINT;
    const copy = make(
      shape.localName,
      Object.fromEntries([
        ...GEOMETRY.map((name) => [name, shape.getAttribute(name)]),
        ...properties.map((name) => [name, style.getPropertyValue(name)]),
      ]),
    );
    // The serializer escapes text, but lets through characters that XML forbids.
    copy.textContent = shape.textContent.replace(/[\p{Cc}\uFFFE\uFFFF]/gu, "\uFFFD");
    root.append("\n", copy);
  }
  return new TextEncoder().encode(new XMLSerializer().serializeToString(root));
}

/** Painted shape by shape, since the security policy lets no generated image be loaded. */
async function pngOf(svg: SVGSVGElement): Promise<Uint8Array> {
  const { y, width, height } = svg.viewBox.baseVal;
  const scale = Math.min(2, LONGEST_SIDE / Math.max(width, height));
  const canvas = document.createElement("canvas");
  [canvas.width, canvas.height] = [Math.ceil(width * scale), Math.ceil(height * scale)];
  const context = canvas.getContext("2d");
  if (!context) throw new Error("The picture could not be painted.");
  context.fillStyle = getComputedStyle(svg).backgroundColor;
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.scale(scale, scale);
  context.translate(0, -y);
  for (const shape of shapesOf(svg)) {
    context.save();
    paint(context, shape);
    context.restore();
  }
  const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (!blob) throw failure("invalid", "The picture is too large for PNG. Save it as SVG.");
  return new Uint8Array(await blob.arrayBuffer());
}

function paint(context: CanvasRenderingContext2D, shape: SVGGraphicsElement) {
  const style = getComputedStyle(shape);
  const [x = 0, y = 0, width = 0, height = 0, radius = 0] = GEOMETRY.map((name) =>
    Number(shape.getAttribute(name)),
  );
  context.globalAlpha = Number(style.fillOpacity);
  context.fillStyle = style.fill;
  if (shape.localName === "text") {
    context.font = `${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
    context.textAlign = ALIGNMENTS[style.textAnchor] ?? "left";
    const turn = shape.transform.baseVal[0]?.matrix;
    if (turn) context.transform(turn.a, turn.b, turn.c, turn.d, turn.e, turn.f);
    return context.fillText(shape.textContent, x, y);
  }
  const path = new Path2D(shape.getAttribute("d") ?? "");
  if (shape.localName === "rect") path.roundRect(x, y, width, height, radius);
  if (style.fill !== "none") context.fill(path);
  if (style.stroke === "none") return;
  context.globalAlpha = Number(style.strokeOpacity);
  context.strokeStyle = style.stroke;
  context.lineWidth = Number.parseFloat(style.strokeWidth);
  context.setLineDash(style.strokeDasharray.match(/[\d.]+/g)?.map(Number) ?? []);
  context.stroke(path);
}
