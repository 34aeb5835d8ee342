"""The XACML is valid, decides as Entente does, and is restated faithfully by xsltproc."""

import copy
import datetime
import os
import subprocess
import unittest
from zoneinfo import ZoneInfo

from support import seeded, tokens
from support.entente import REPOSITORY, Federation
from support.xacml import DecisionPoint

SCHEMAS = REPOSITORY.parent / "shared" / "corpus" / "schemas"
SUBJECT = "urn:oasis:names:tc:xacml:1.0:subject-category:access-subject"
CATEGORY = "urn:oasis:names:tc:xacml:3.0:attribute-category:"
OURS = "urn:entente:xacml:"
# Around the ends of the seeded terms and loans, in winter and in summer time.
MOMENTS = [
    datetime.datetime.fromisoformat(f"2027-{it}Z")
    for it in ["02-28T23:59:59", "03-01T07:00:00", "03-01T10:59:59", "03-01T11:00:00"]
    + ["03-01T17:00:00", "03-02T00:00:00", "07-03T06:00:00", "07-05T16:00:00"]
]


def request(fed, words, held, service, action, at, extra=(), **call):
    """As docs/exports.md describes it. `held` is in the attributes of the domain `words`."""
    asked = {}

    def put(category, name, value):
        kind = {int: "integer", str: "string"}.get(type(value), "dateTime")
        asked.setdefault((category, name, kind), []).append(str(value))

    def put_claims(category, attributes, claims):
        for name, value in (claim for claim in claims if claim[0] in attributes):
            is_integer = attributes[name].get("type") == "integer"
            put(category, attributes[name]["uri"], int(value) if is_integer else value)

    provider = service.split("/")[0]
    put_claims(SUBJECT, fed.attributes(words), held)
    put_claims(CATEGORY + "environment", fed.attributes(provider), extra)
    put(CATEGORY + "environment", "urn:oasis:names:tc:xacml:1.0:environment:current-dateTime", at)
    put(CATEGORY + "resource", "urn:oasis:names:tc:xacml:1.0:resource:resource-id", service)
    put(CATEGORY + "action", "urn:oasis:names:tc:xacml:1.0:action:action-id", action)
    call["earlier-calls-today"] = 0
    for zone in ["UTC", "Europe/Berlin", "Pacific/Auckland"]:
        there = at.astimezone(ZoneInfo(zone))
        call[f"weekday:{zone}"] = "mon tue wed thu fri sat sun".split()[there.weekday()]
        call[f"minute-of-day:{zone}"] = there.hour * 60 + there.minute
    for name, value in call.items():
        put(OURS + "call", OURS + name, value)
    return asked


class Deployment:
    """Every domain's decision points. Only tokens are mapped here; all else is up to the policies."""

    def __init__(self, fed):
        self.fed = fed
        self.files = {domain: fed.files("xacml", domain) for domain in fed.domains}
        self.points = {
            (domain, name): DecisionPoint(path.read_bytes())
            for domain, files in self.files.items()
            for name, path in files.items()
        }

    def permits(self, user, origin, held, service, action, at, extra):
        """Follows every call, then spreads failures, so that a cycle does not fail by itself."""
        first = (1, origin, held, service, action)
        ways, pending = {}, [first]
        while pending:
            call = pending.pop()
            if call not in ways:
                ways[call] = list(self.admitting(user, *call, at, extra))
                pending += [onward for way in ways[call] for onward in way]
        good = set(ways)
        while (still := {it for it in good if any(good >= way for way in ways[it])}) != good:
            good = still
        return first in good

    def admitting(self, user, hop, origin, held, service, action, at, extra):
        """For each route that admits the call, the calls that follow."""
        fed, provider = self.fed, service.split("/")[0]
        for route, token in tokens.arriving(fed, origin, held, provider).items():
            if route == "entrusted":
                asked = request(fed, origin, held, service, action, at, user=user, hop=hop)
                point = self.points.get((origin, "authorize.xml"))
                if not point or point.decide(asked) is None:
                    continue
            asked = request(fed, provider, token, service, action, at, extra, route=route, origin=origin)
            advice = self.points[provider, "policy.xml"].decide(asked)
            if advice is not None:
                (own,) = (it for it in fed.domains[provider]["services"] if service.endswith("/" + it["name"]))
                sent = {"requester": token, "self": tokens.token(own.get("holds", []))}
                yield {
                    (2, provider, sent[it[OURS + "as"]], it[OURS + "service"], it[OURS + "action"])
                    for it in advice
                }


def targets(domain):
    for service in domain.get("services", []):
        default = ["hello" if "contract" in service else "call"]
        yield from ((f"{domain['name']}/{service['name']}", it) for it in service.get("actions", default))


def occasions(fed, maker):
    """A time, and the claims that come with the request."""
    has_load = any("load" in fed.attributes(domain) for domain in fed.domains)
    loads = [[], ["load=40"], ["load=80"], *([f"load={it}"] for it in maker.integers)]
    return [(at, maker.choice(loads) if has_load else []) for at in maker.sample(MOMENTS, 3)]


def restate(stylesheet, policy):
    line = ["xsltproc", "--nonet", stylesheet.name, "-"]
    return subprocess.run(line, cwd=stylesheet.parent, input=policy, capture_output=True, timeout=60)


def restated(fed, provider):
    """For each partner, the provider's policies in its attributes."""
    policy = fed.files("xacml", provider)["policy.xml"].read_bytes()
    partners = [it["from"] for it in fed.domains[provider].get("agreements", [])]
    for partner, stylesheet in zip(partners, fed.files("xslt", provider).values(), strict=True):
        done = restate(stylesheet, policy)
        assert (done.returncode, done.stderr) == (0, b""), done.stderr.decode()
        yield partner, done.stdout


class Xacml(unittest.TestCase):
    def test_is_valid_against_the_official_schema(self):
        if not SCHEMAS.is_dir():
            self.assertNotIn("ENTENTE_NEEDS_CORPUS", os.environ, f"no corpus at {SCHEMAS}")
            self.skipTest(f"no corpus at {SCHEMAS}")
        for name, fed, _ in seeded.with_examples(20):
            documents = [path.read_bytes() for path in fed.export("xacml")[0].rglob("*.xml")]
            documents += [xml for domain in fed.domains for _, xml in restated(fed, domain)]
            self.assertGreaterEqual(len(documents), len(fed.domains))
            catalog = fed.folder / "catalog.xml"
            catalog.write_text(
                '<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"><rewriteURI'
                f' uriStartString="http://www.w3.org/2001/" rewritePrefix="{SCHEMAS.as_uri()}/"/></catalog>'
            )
            schema = SCHEMAS / "xacml-core-v3-schema-wd-17.xsd"
            line = ["xmllint", "--nonet", "--noout", "--schema", schema, "-"]
            for xml in documents:
                done = subprocess.run(
                    line, input=xml, capture_output=True, env=os.environ | {"XML_CATALOG_FILES": str(catalog)}
                )
                self.assertEqual(done.returncode, 0, f"{name}: {done.stderr.decode()}")

    def test_decides_every_call_as_entente_does(self):
        """The policies' decisions become saved tests, which Entente decides in one run."""
        decisions = []
        for name, fed, maker in seeded.with_examples(40):
            deployment, data = Deployment(fed), copy.deepcopy(fed.data)
            data["expect"] = [
                {"user": user, "service": service, "action": action, "at": at, "with": extra}
                | {"decision": "permit" if is_permitted else "deny"}
                for at, extra in occasions(fed, maker)
                for origin, domain in fed.domains.items()
                for listed in domain.get("users", [])
                for provider in fed.domains.values()
                for service, action in targets(provider)
                for user, held in [(f"{origin}/{listed['name']}", tokens.token(listed["holds"]))]
                for is_permitted in [
                    deployment.permits(user, origin, held, service, action, at, tokens.token(extra))
                ]
            ]
            results = Federation(data, fed.contracts).run("check", statuses=(0, 1))["tests"]
            with self.subTest(name):
                self.assertEqual(len(results), len(data["expect"]))
                failed = [(it["expected"], it["summary"]) for it in results if not it["passed"]]
                # A policy has no `unknown`: it denies where a password is in doubt.
                in_doubt = "it is not said whether partners have that."
                self.assertEqual([it for it in failed if it[0] != "deny" or in_doubt not in it[1]], [])
            decisions += [it["decision"] for it in data["expect"]]
        self.assertGreater(min(map(decisions.count, ["permit", "deny"])), 500)

    def test_denies_a_request_that_lacks_what_the_policy_needs(self):
        fed = Federation.example("supply")
        for domain in ["steel", "chips"]:
            point = Deployment(fed).points[domain, "policy.xml"]
            asked = request(fed, domain, [], f"{domain}/orders", "place", MOMENTS[1], route="entrusted", origin="maker")
            self.assertIsNotNone(point.decide(asked))
            missed = [key for key in asked if point.decide({**asked, key: []}) is None]
            # The resource, the action, the route, the origin, and two for the terms.
            self.assertEqual(len(missed), 6, missed)
        count = (OURS + "call", OURS + "earlier-calls-today", "integer")
        self.assertEqual([point.decide({**asked, count: [it]}) for it in ["499", "500"]], [[], None])

    def test_never_permits_an_imported_service(self):
        fed = seeded.with_import()
        deployment, held = Deployment(fed), tokens.token(["affiliation=faculty", "c=FR"])
        permitted = [
            service
            for domain in fed.domains.values()
            for service, action in targets(domain)
            if deployment.permits("Partner/claire", "Partner", held, service, action, MOMENTS[0], [])
        ]
        self.assertEqual(permitted, ["Partner/plain"])
        for files in deployment.files.values():
            for path in files.values():
                self.assertTrue(b"<Rule" not in path.read_bytes() or b"plain" in path.read_bytes())
        self.assertIn("nothing here permits IUG/HelloService", " ".join(fed.export("xacml")[1]["notes"]))


class Xslt(unittest.TestCase):
    def test_the_restated_policy_admits_whom_the_agreement_admits(self):
        """Compared with the provider's own policy on the mapped token, which is tested above."""
        answers = []
        for name, fed, maker in seeded.with_examples(30):
            points = Deployment(fed).points
            for provider, domain in fed.domains.items():
                for partner, xml in restated(fed, provider):
                    theirs, own = DecisionPoint(xml), points[provider, "policy.xml"]
                    holders = [it["holds"] for it in fed.domains[partner].get("users", [])]
                    holders += [maker.holder(fed.domains[partner].get("attributes", [])) for _ in "abc"]
                    for held in map(tokens.token, holders):
                        arriving = tokens.arriving(fed, partner, held, provider)
                        for at, extra in occasions(fed, maker)[:2]:
                            for target in targets(domain):
                                ask = lambda words, token, route: request(
                                    fed, words, token, *target, at, tokens.token(extra), route=route, origin=partner
                                )
                                answers.append(own.decide(ask(provider, arriving["direct"], "direct")))
                                found = theirs.decide(ask(partner, held, "direct"))
                                self.assertEqual(found, answers[-1], (name, partner, held, target))
        self.assertGreater(len(answers) - answers.count(None), 300)
        self.assertGreater(answers.count(None), 300)

    def test_the_result_is_in_the_partners_words_only(self):
        ((_, xml),) = restated(Federation.example("streaming"), "media")
        for word in [b">gold<", b">made<", b"urn:entente:mobile:age", b"urn:entente:media:load"]:
            self.assertIn(word, xml)
        for word in [b"VIP", b"membership", b"viewer-age"]:
            self.assertNotIn(word, xml)

    def test_it_follows_an_edited_policy_and_stops_at_what_it_cannot_restate(self):
        fed = Federation.example("streaming")
        stylesheet = fed.files("xslt", "media")["from-mobile.xsl"]
        policy = fed.files("xacml", "media")["policy.xml"].read_bytes()
        self.assertNotIn(b">made<", restate(stylesheet, policy.replace(b">VIP<", b">member<")).stdout)
        for other in [
            policy.replace(b">18<", b">21<"),
            policy.replace(b"string-is-in", b"string-regexp-match"),
            fed.files("xacml", "edge")["policy.xml"].read_bytes(),
            restate(stylesheet, policy).stdout,
        ]:
            done = restate(stylesheet, other)
            self.assertEqual((done.returncode != 0, done.stdout), (True, b""))
            self.assertIn(b"This stylesheet", done.stderr)
