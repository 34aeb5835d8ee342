/** Whether the gateway runs, and the switch. */
import { call } from "../../backend";
import { askAgain, useAsk } from "../../workspace/useAsk";

export const useGateway = () => useAsk("gateway_status", null);

export async function switchGateway(on: boolean) {
  await call(on ? "start_gateway" : "stop_gateway", null);
  await askAgain("gateway_status");
}
