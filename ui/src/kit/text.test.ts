import { expect, test } from "vitest";
import { matches, rank, splitTail, withTyped } from "./text";

test("a URI keeps its last segment", () => {
  expect(splitTail("http://a.example/claims/role")).toEqual(["http://a.example/claims", "/role"]);
  expect(splitTail("http://a.example/sts/")).toEqual(["http://a.example", "/sts/"]);
  expect(splitTail("role")).toEqual(["", "role"]);
});

test("a long last segment is cut between characters", () => {
  expect(splitTail(`urn:${"𝒳".repeat(30)}`)).toEqual([`urn:${"𝒳".repeat(8)}`, "𝒳".repeat(22)]);
});

test("every word must match, in any order and case", () => {
  expect(matches("iug ROLE", "role", "IUG")).toBe(true);
  expect(matches("iug country", "role", "IUG")).toBe(false);
});

test("the exact name comes before longer ones and before matches in the detail", () => {
  const items = [
    { label: "teacher", detail: "role" },
    { label: "old-role" },
    { label: "roles" },
    { label: "country" },
    { label: "Role" },
  ];
  const labels = rank(items, "role").map((item) => item.label);
  expect(labels).toEqual(["Role", "roles", "old-role", "teacher"]);
});

test("a name is found with its domain before it", () => {
  const items = ["la", "cm"].flatMap((detail) => ["s10", "s1"].map((label) => ({ label, detail })));
  expect(rank(items, "CM/s1").map(({ label, detail }) => detail + label)).toEqual([
    "cms1",
    "cms10",
  ]);
});

test("what was typed comes after its own name, and before those that only contain it", () => {
  const listed = (query: string, ...labels: string[]) => {
    const found = rank(
      labels.map((label) => ({ label })),
      query,
    );
    const made = [{ label: "guess", isGuess: true }, { label: "new" }];
    return withTyped(found, made, query).map(({ label }) => label);
  };
  expect(listed("name", "surname", "names")).toEqual(["new", "names", "surname", "guess"]);
  expect(listed("name", "surname", "Name", "name")).toEqual([
    "name",
    "Name",
    "new",
    "surname",
    "guess",
  ]);
});

test("a whole value comes before one that contains it", () => {
  const items = [{ label: "status=inactive" }, { label: "status=active" }];
  expect(rank(items, "active")[0]?.label).toBe("status=active");
});

test("a service comes before a sentence that names it", () => {
  const items = [{ label: "Nobody may call cm/s1." }, { label: "s1", detail: "service of cm" }];
  expect(rank(items, "cm/s1")[0]?.label).toBe("s1");
});
