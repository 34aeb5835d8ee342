"""Seeded federations, dense enough that every feature meets every other.

More seeds than the default can be tried with ENTENTE_SEEDS.
"""

import datetime
import os
import random
from xml.sax.saxutils import escape

from .entente import Federation, examples

TEXTS = [
    ["x", "y", "z"],
    ["O'Neil\\new", "<b>&amp;</b>]]>", "CN=Staff,O=X"],
    ['say "a" or \'b\'\\', "two\nlines\tand\rmore", "é日本𝄞\u2028"],
    ["${HOME} {x} #{1}", "a.b|(c)*[d]", "%* /* // \\u0041"],
    ["Admin", "admin", "007"],
]
INTEGERS = [["1", "2", "3"], ["-12", "0", "109"], ["-9223372036854775807", "95", "4294967297"]]
DOMAINS = ["D0", "D1", "D2", "D3"]
ODD_DOMAINS = ["CON", "..", "l'été \"{à}\" <&>", "a\\b"]
TERMS = [
    {"until": datetime.date(2027, 3, 1), "zone": "Pacific/Auckland"},
    {"days": ["mon", "sat"], "hours": "08:00-18:00", "zone": "Europe/Berlin"},
    {"hours": "22:00-10:30"},
    {"calls_per_day": 0},
    {"calls_per_day": 5, "until": datetime.date(9999, 12, 31)},
]
LAST_DAYS = [datetime.date(2027, 2, 28), datetime.date(2027, 3, 1), datetime.date(2027, 9, 1)]


def federations(default):
    for seed in range(int(os.environ.get("ENTENTE_SEEDS", default))):
        yield seed, Maker(seed).federation()


def with_examples(default):
    """Each federation with its name, and a maker of holders for it."""
    yield from ((name, fed, Maker(0)) for name, fed in examples().items())
    yield from ((f"seed {seed}", fed, Maker(seed)) for seed, fed in federations(default))


class Maker(random.Random):
    def __init__(self, seed):
        super().__init__(seed)
        self.texts, self.integers = TEXTS[seed % len(TEXTS)], INTEGERS[seed % len(INTEGERS)]
        self.names = ODD_DOMAINS if seed % 4 == 3 else DOMAINS
        # Domains often use the same URIs, which lets a careless export chain rows.
        self.shares_uris = seed % 2 == 1
        self.contracts = {}

    def several(self, least, most, make):
        return [make() for _ in range(self.randint(least, most))]

    def attribute(self, owner, name, kind, is_closed, source="user"):
        uri = f"urn:x:{name}" if self.shares_uris else f"https://o{owner}.example/{name}?a&b='()'"
        made = {"name": name, "uri": uri, "type": kind, "source": source}
        if is_closed:
            made["values"] = self.sample(self.values(made), self.randint(2, 3))
        return made

    def vocabulary(self, owner):
        return [
            self.attribute(owner, "role", "text", True),
            self.attribute(owner, "more", self.choice(["text", "integer"]), self.random() < 0.3),
        ]

    def values(self, attribute):
        is_integer = attribute["type"] == "integer"
        return attribute.get("values", self.integers if is_integer else self.texts)

    def claim(self, attribute):
        return f"{attribute['name']}={self.choice(self.values(attribute))}"

    def condition(self, attribute):
        if self.random() < 0.25:
            return attribute["name"]
        operators = ["=", "<", "<=", ">", ">="] if attribute["type"] == "integer" else ["="]
        return self.claim(attribute).replace("=", self.choice(operators), 1)

    def conditions(self, attributes):
        count = self.choices([0, 1, 2, 3], [1, 10, 4, 1])[0]
        return sorted({self.condition(self.choice(attributes)) for _ in range(count)})

    def row(self, reading, granting):
        source, target, when = self.choice(reading), self.choice(granting), self.conditions(reading)
        if source["type"] != target["type"] or self.random() < 0.5:
            return {"when": when, "grant": self.claim(target)}
        return {"when": [source["name"], *when[1:]], "grant": target["name"]}

    def rows(self, most, reading, granting):
        return self.several(0, most, lambda: self.row(carried(reading), carried(granting)))

    def holder(self, attributes):
        claims = set()
        for attribute in (it for it in attributes if it.get("source", "user") == "user"):
            is_integer = attribute.get("type") == "integer"
            values = self.values({"type": "text", **attribute})
            if "values" not in attribute:
                near = [str(int(it) + self.choice([-1, 1])) for it in values] if is_integer else []
                values = values + (near or ["unheard-of"])
            chosen = self.sample(values, min(len(values), self.randint(0, 2 - is_integer)))
            claims |= {f"{attribute['name']}={value}" for value in chosen}
        return sorted(claims)

    def contract(self, attributes):
        def claim():
            attribute = self.choice(carried(attributes))
            value = escape(self.choice(self.values(attribute))) if self.random() < 0.4 else ""
            inside = f"<c:Value>{value}</c:Value>" if value else ""
            if value and self.random() < 0.4:
                inside += f"<c:Value>{escape(self.choice(self.values(attribute)))}</c:Value>"
                inside = f"<c:ConstrainedValue><c:ValueOneOf>{inside}</c:ValueOneOf></c:ConstrainedValue>"
            return f'<c:ClaimType Uri="{escape(attribute["uri"])}">{inside}</c:ClaimType>'

        def token():
            claims = "".join(self.several(0, 2, claim))
            issued = f"<sp:IssuedToken><t:Claims>{claims}</t:Claims></sp:IssuedToken>"
            password = "<sp:UsernameToken/>"
            missing = "<p:PolicyReference URI='#Missing'/>"
            parts = [issued, issued + password, password, missing]
            return f"<p:All>{self.choices(parts, [12, 4, 3, 1])[0]}</p:All>"

        name = f"policy-{len(self.contracts)}.xml"
        self.contracts[name] = (
            "<p:Policy xmlns:p='http://www.w3.org/ns/ws-policy' xmlns:c='urn:claims'"
            " xmlns:sp='http://docs.oasis-open.org/ws-sx/ws-securitypolicy/200702'"
            " xmlns:t='http://docs.oasis-open.org/ws-sx/ws-trust/200512'>"
            f"<p:ExactlyOne>{''.join(self.several(1, 2, token))}</p:ExactlyOne></p:Policy>"
        )
        return name

    def service(self, name, attributes):
        actions = ["read", 'do "it" <now>'][: self.randint(1, 2)]

        def permit():
            only = {"action": self.choice(actions)} if self.random() < 0.3 else {}
            return {"when": self.conditions(attributes), **only}

        contract = {"contract": self.contract(attributes)} if self.random() < 0.3 else {}
        return contract | {
            "name": name,
            "partners_have": self.choice([{}, {"password": True}, {"password": False}]),
            "promoted": self.random() < 0.7,
            "actions": actions,
            "holds": self.holder(attributes),
            "permit": self.several(1, 3, permit),
            "calls": [],
        }

    def domain(self, index, federated):
        attributes = self.vocabulary(index)
        if self.random() < 0.5:
            attributes.append(self.attribute(index, "kind", "text", True, "derived"))
        if self.random() < 0.3:
            attributes.append(self.attribute(index, "load", "integer", False, "request"))
        conflicts = self.several(0, 2, lambda: {self.claim(self.choice(carried(attributes))) for _ in "ab"})
        return {
            "name": self.names[index],
            "attributes": attributes,
            "derive": self.rows(3, attributes, attributes),
            "outbound": self.rows(4, attributes, federated),
            "inbound": self.rows(4, federated, attributes),
            "conflicts": [sorted(claims) for claims in conflicts if len(claims) > 1],
            "users": [{"name": f"u{n}", "holds": self.holder(attributes)} for n in range(3)],
            "services": [self.service(f"s{n}", attributes) for n in range(self.randint(1, 2))],
            "agreements": [],
            "authorize": [],
            "loans": [],
        }

    def agree(self, provider, partner):
        agreement = {
            "from": partner["name"],
            "rows": self.rows(4, partner["attributes"], provider["attributes"]),
            "entrusts": ["s0"] if self.random() < 0.4 else [],
            "terms": self.choice(TERMS) if self.random() < 0.4 else {},
        }
        provider["agreements"].append(agreement)
        for action in provider["services"][0]["actions"] if self.random() < 0.7 else []:
            target = {"service": f"{provider['name']}/s0", "action": action}
            rule = lambda: {"when": self.conditions(carried(partner["attributes"])), **target}
            lender = lambda: {"from": self.choice(["u1", "u2"]), "until": self.choice(LAST_DAYS)}
            partner["authorize"] += self.several(0, 2, rule)
            partner["loans"] += self.several(0, 2, lambda: {"to": "u0", **lender(), **target})

    def link(self, domains):
        targets = [(d, s, a) for d in domains for s in d["services"] for a in s["actions"]]
        ring = self.several(2, 4, lambda: self.choice(targets)) if self.random() < 0.5 else []
        calls = list(zip(ring, ring[1:] + ring[:1]))
        calls += self.several(0, 3, lambda: (self.choice(targets), self.choice(targets)))
        for (_, caller, on), (domain, callee, action) in calls:
            made_as = "self" if self.random() < 0.25 else "requester"
            service = f"{domain['name']}/{callee['name']}"
            caller["calls"].append({"on": on, "service": service, "action": action, "as": made_as})

    def federation(self):
        federated = self.vocabulary("f")
        domains = [self.domain(index, federated) for index in range(self.randint(2, 4))]
        for provider in domains:
            for partner in domains:
                if partner is not provider and self.random() < 0.5:
                    self.agree(provider, partner)
        self.link(domains)
        head = {"name": "F", "token_service": "https://f.example/sts", "attributes": federated}
        return Federation({"format": 1, "federation": head, "domains": domains}, self.contracts)


def carried(attributes):
    return [attribute for attribute in attributes if attribute["source"] != "request"]


def with_import():
    """Partner's view of a federation in which IUG's service is only imported, and entrusted too."""
    hello = Federation.example("hello")
    provider, partner = hello.data["domains"]
    del hello.data["expect"], provider["services"][0]["permit"], provider["users"]
    provider["services"][0]["imported"] = {"from": "bundle"}
    provider["agreements"] = [{"from": "Partner", "entrusts": ["HelloService"]}]
    rules = [{"when": ["affiliation=faculty", "c"]}]
    partner["authorize"] = [{"service": "IUG/HelloService", "when": []}]
    partner["services"] = [
        {"name": "plain", "permit": rules},
        {"name": "composite", "permit": rules, "calls": [{"service": "IUG/HelloService"}]},
    ]
    return Federation(hello.data, hello.contracts)
