/** A graph whose nodes have places, and whose links have routes. */

import type { ElkPoint } from "elkjs/lib/elk-api";
import type { GraphLink, GraphNode } from "./graph";

export interface Size {
  width: number;
  height: number;
}

export type Box = ElkPoint & Size;
export type PlacedNode = GraphNode & Box & { isOpen: boolean };
export type PlacedLink = GraphLink & { points: ElkPoint[]; labelBox?: Box };

export interface Layout extends Size {
  /** An open domain comes before what it holds. */
  nodes: PlacedNode[];
  links: PlacedLink[];
  /** If so, a node may stand in several places, and none is inside its domain. */
  isSpokes?: boolean;
}
