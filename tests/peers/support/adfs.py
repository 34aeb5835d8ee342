"""Runs AD FS claim rules as Microsoft's documentation describes them. It is not AD FS."""

import itertools
import re

STRING = r'"([^"\n]*)"'
SELECTOR = rf"(\w+):\[Type == {STRING}(?:, (Value|Issuer) (==|=~) {STRING})?\]"
ACTION = rf"(issue|add)\(Type = {STRING}, Value = (?:{STRING}|(\w+)\.Value)(?:, Issuer = {STRING})?\)"
RULE = re.compile(rf'@RuleName = "[^"\n]*"\n((?:{SELECTOR}(?: &&)? )*)=> (?P<action>{ACTION});\n\n?')


def selects(claim, kind, field, test, wanted):
    if claim["Type"] != kind or not field:
        return claim["Type"] == kind
    # .NET's \z is Python's \Z.
    return claim[field] == wanted if test == "==" else re.search(re.sub(r"\\z$", r"\\Z", wanted), claim[field])


def run(text, incoming):
    """Rules run once, in order; what one issues or adds, later ones see."""
    seen = [{"Type": kind, "Value": value, "Issuer": "urn:partner"} for kind, value in incoming]
    issued, at = set(), 0
    while at < len(text):
        rule = RULE.match(text, at)
        assert rule, text[at:]
        at, selectors = rule.end(), re.findall(SELECTOR, rule[1])
        verb, kind, value, copied, issuer = re.fullmatch(ACTION, rule["action"]).groups()
        matching = [[it for it in seen if selects(it, *selector[1:])] for selector in selectors]
        for claims in itertools.product(*matching):
            bound = {selector[0]: claim for selector, claim in zip(selectors, claims)}
            assert len(bound) == len(selectors)
            made = {"Type": kind, "Value": bound[copied]["Value"] if copied else value}
            seen.append(made | {"Issuer": issuer or "LOCAL AUTHORITY"})
            if verb == "issue":
                issued.add((kind, made["Value"]))
    return issued
