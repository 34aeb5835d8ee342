"""The tables, as each token service's configuration, map tokens as `entente decide` does.

The CXF scripts run in the real JEXL. For AD FS and Keycloak there are only small stand-ins.
"""

import copy
import subprocess
import unittest
from collections import namedtuple
from pathlib import Path
from urllib.parse import quote, unquote_plus
from xml.etree import ElementTree

from support import adfs, keycloak, seeded, tokens
from support.entente import Federation

JARS = [f"/usr/share/java/commons-{name}.jar" for name in ["jexl2", "jexl3", "logging"]]

# `table` counts the files of `keeper`: outbound, inbound, then the agreements with rows.
Crossing = namedtuple("Crossing", "name fed keeper table source target given expected")


def crossings(name, fed, maker):
    """Asks Entente what tokens become, by calling a service that every route leads to."""
    data = copy.deepcopy(fed.data)
    for domain in data["domains"]:
        domain.setdefault("services", []).append({"name": "probe", "promoted": True})
        for agreement in domain.get("agreements", []):
            agreement.pop("terms", None)
    probed = Federation(data, fed.contracts)
    for origin, home in fed.domains.items():
        holders = [user["holds"] for user in home.get("users", [])]
        for holds in holders + [maker.holder(home.get("attributes", []))]:
            for provider in (it for it in fed.domains if it != origin):
                call = ["--domain", origin, "--service", f"{provider}/probe", "--holds", *holds]
                for route in probed.run("decide", *call, statuses=(1,))["hops"][0]["routes"]:
                    own, arrived = tokens.token(holds), tokens.token(route["token"])
                    if route["route"] == "federated":
                        between = tokens.token(route["federated"])
                        yield Crossing(name, fed, origin, 0, origin, None, own, between)
                        yield Crossing(name, fed, provider, 1, None, provider, between, arrived)
                    else:
                        agreements = fed.domains[provider]["agreements"]
                        table = 2 + [it["from"] for it in agreements if it.get("rows")].index(origin)
                        yield Crossing(name, fed, provider, table, origin, provider, own, arrived)


def by_uri(fed, owner, token):
    return {(fed.attributes(owner)[name]["uri"], value) for name, value in token}


def incoming(crossing):
    """The token, and claims that must count for nothing: the target's own, and unlisted values."""
    fed, source = crossing.fed, crossing.fed.attributes(crossing.source).values()
    own_uris = {attribute["uri"] for attribute in source}
    targets = fed.attributes(crossing.target).values()
    smuggled = {(it["uri"], value) for it in targets for value in it.get("values", ["1"])}
    smuggled = {claim for claim in smuggled if claim[0] not in own_uris}
    unlisted = {(it["uri"], it["values"][0] + "\n") for it in source if "values" in it}
    waiting = {("urn:entente:waiting:1", "smuggled")}
    return sorted(by_uri(fed, crossing.source, crossing.given) | smuggled | unlisted | waiting)


def comparisons(bounds):
    """A federation whose outbound table says which comparisons a number meets."""
    tests = [f"n{test}{bound}" for bound in bounds for test in tokens.COMPARISONS]
    head = {"name": "F", "token_service": "urn:sts", "attributes": [{"name": "met"}]}
    domain = {
        "name": "D",
        "attributes": [{"name": "n", "type": "integer"}],
        "outbound": [{"when": [test], "grant": f"met={test}"} for test in tests],
    }
    return Federation({"format": 1, "federation": head, "domains": [domain]}), tests


class TokenServices(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.crossings = [it for each in seeded.with_examples(25) for it in crossings(*each)]

    def exported(self, form, refusals=()):
        """Each crossing with its file, unless the domain is refused for one of these reasons."""
        files = {}
        for crossing in self.crossings:
            key = (crossing.name, crossing.keeper)
            if key not in files:
                options = ["--domain", crossing.keeper, "--terms-elsewhere"]
                out, answer = crossing.fed.export(form, *options, statuses=(0, 1))
                files[key] = [Path(path) for path in answer.get("files", [])]
                for refused in answer.get("error", {}).get("uses", []):
                    self.assertTrue(any(it in refused["text"] for it in refusals), refused)
                    self.assertFalse(out.exists())
                self.assertTrue(files[key] or crossing.name.startswith("seed"))
            if files[key]:
                yield crossing, files[key][crossing.table]

    def assert_mapped(self, results, spelled):
        for crossing, found in results:
            self.assertEqual(found, spelled(crossing), crossing)
        self.assertGreater(sum(bool(found) for _, found in results), 300)

    def test_cxf_scripts_in_jexl(self):
        cases = list(self.exported("cxf"))
        words = [[str(path), *(word for claim in incoming(it) for word in claim)] for it, path in cases]
        given = "".join(" ".join(map(quote, line)) + "\n" for line in words)
        for version in "23":
            source = Path(__file__).parent / "support" / "RunJexl.java"
            line = ["java", "-cp", ":".join(JARS), source, version]
            done = subprocess.run(line, input=given, capture_output=True, text=True, timeout=300)
            self.assertEqual((done.returncode, done.stderr), (0, ""), done.stderr)
            answers = [list(map(unquote_plus, line.split())) for line in done.stdout.splitlines()]
            claims = [set(zip(words[::2], words[1::2])) for words in answers]
            results = list(zip((it for it, _ in cases), claims, strict=True))
            self.assert_mapped(results, lambda it: by_uri(it.fed, it.target, it.expected))

    def test_cxf_relationships_name_the_realms_and_the_scripts(self):
        for crossing, script in self.exported("cxf"):
            beans = ElementTree.parse(script.with_name("relationships.xml")).find(".//{*}list")
            values = [it.get("value") for it in beans[crossing.table].iter() if it.get("value")]
            federation = crossing.fed.data["federation"]["name"]
            realms = [crossing.source or federation, crossing.target or federation]
            self.assertEqual(values, [*realms, "FederatedClaims", script.name])

    def test_adfs_rules(self):
        cases = self.exported("adfs", ["cannot issue a double quote or a line break"])
        results = [(it, adfs.run(path.read_bytes().decode(), incoming(it))) for it, path in cases]
        self.assert_mapped(results, lambda it: by_uri(it.fed, it.target, it.expected))

    def test_keycloak_mappers(self):
        cases = self.exported("keycloak", ["under a condition", "would overwrite the first"])
        results = [(it, keycloak.run(path.read_text("utf-8"), incoming(it))) for it, path in cases]
        self.assert_mapped(results, lambda it: it.expected)

    def test_patterns_compare_numbers_exactly(self):
        bounds = [0, 1, 9, 10, 18, 99, 100, 101, 190, 909, 2**63 - 1]
        bounds += [-bound for bound in bounds[1:]]
        fed, tests = comparisons(bounds)
        rules = fed.files("adfs", "D")["outbound.rules"].read_text()
        mappers = fed.files("keycloak", "D")["outbound.json"].read_text()
        numbers = {*range(-210, 210), *(it + step for it in bounds for step in [-1, 0, 1])}
        valid = [str(it) for it in numbers if -(2**63) <= it < 2**63]
        for value in valid + ["018", "-0", "+20", "20\n", "1e3", "20.5", "٢٠"]:
            met = {it for it in tests if value in valid and tokens.meets({("n", value)}, it)}
            given = [("urn:entente:D:n", value)]
            for found in [adfs.run(rules, given), keycloak.run(mappers, given)]:
                self.assertEqual({test for _, test in found}, met, value)
