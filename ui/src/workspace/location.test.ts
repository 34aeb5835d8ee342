import { beforeEach, expect, test } from "vitest";
import { navigate, remembered, select, startAfresh, useLocation } from "./location";

const useTab = remembered("try", (to, tab) => (to.place === "access" && to.tab) || tab);

beforeEach(() => startAfresh("overview"));

test("a move keeps the domain, and leaves the rest of the address behind", () => {
  navigate({ place: "services", domain: 1, tab: "details" });
  select(7);
  expect(useLocation.getState()).toEqual({
    place: "services",
    domain: 1,
    tab: "details",
    selected: 7,
  });
  navigate({ place: "services" });
  expect(useLocation.getState()).toEqual({ place: "services", domain: 1 });
});

test("a place remembers what its own addresses said, until another workspace opens", () => {
  navigate({ place: "access", tab: "matrix", domain: 1 });
  navigate({ place: "registry", tab: "search" });
  navigate({ place: "access" });
  expect(useTab.getState()).toBe("matrix");
  startAfresh("access");
  expect([useTab.getState(), useLocation.getState()]).toEqual(["try", { place: "access" }]);
});
