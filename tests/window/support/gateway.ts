import { chooseCall, place } from "./access";
import type { App } from "./app";

/** In the clinic. */
export async function tryNina(app: App) {
  await app.click(place("Access"));
  await chooseCall(app, "nina", "careOrders");
  await app.find(".verdict");
}
