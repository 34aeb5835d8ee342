"""A decision point for part of XACML 3.0, written from the standard. It knows nothing of Entente.

It checks types as an engine does, and raises at whatever it does not know.
"""

import datetime
import operator
import re
from xml.etree import ElementTree

X = "{urn:oasis:names:tc:xacml:3.0:core:schema:wd-17}"
SCHEMA = "http://www.w3.org/2001/XMLSchema#"
READERS = {
    "string": str,
    "integer": int,
    "boolean": {"true": True, "false": False}.__getitem__,
    "dateTime": datetime.datetime.fromisoformat,
}
RELATIONS = {
    "equal": operator.eq,
    "greater-than": operator.gt,
    "greater-than-or-equal": operator.ge,
    "less-than-or-equal": operator.le,
}


def single(kind, typed):
    assert typed[0] == kind and not isinstance(typed[1], list), f"{typed} is no {kind}"
    return typed[1]


def bag(kind, typed):
    assert typed[0] == kind and isinstance(typed[1], list), f"{typed} is no bag of {kind}"
    return typed[1]


def call(function, arguments):
    if function == "urn:oasis:names:tc:xacml:3.0:function:any-of":
        (_, relation), first, (kind, values) = arguments
        return "boolean", any(call(relation, [first, (kind, it)])[1] for it in bag(kind, (kind, values)))
    name = re.fullmatch(r"urn:oasis:names:tc:xacml:1\.0:function:(.*)", function)[1]
    if name in ("and", "or"):
        return "boolean", (all if name == "and" else any)([single("boolean", it) for it in arguments])
    kind, name = name.split("-", 1)
    if name == "bag":
        return kind, [single(kind, it) for it in arguments]
    if name == "bag-size":
        (only,) = arguments
        return "integer", len(bag(kind, only))
    first, second = arguments
    if name == "is-in":
        return "boolean", single(kind, first) in bag(kind, second)
    if name == "at-least-one-member-of":
        return "boolean", bool(set(bag(kind, first)) & set(bag(kind, second)))
    return "boolean", RELATIONS[name](single(kind, first), single(kind, second))


class DecisionPoint:
    def __init__(self, xml):
        self.root = ElementTree.fromstring(xml)
        for element, algorithm in [("PolicySet", "Policy"), ("Policy", "Rule")]:
            wanted = f"urn:oasis:names:tc:xacml:3.0:{algorithm.lower()}-combining-algorithm:"
            for found in self.root.iter(X + element):
                assert found.get(f"{algorithm}CombiningAlgId") == wanted + "deny-unless-permit"

    def decide(self, request):
        """`request` maps (category, id, type) to texts. Gives a permit's advice, or `None`."""
        if not self.applies(self.root, request):
            return None
        for policy in self.root.findall(X + "Policy"):
            if not self.applies(policy, request):
                continue
            variables = {it.get("VariableId"): it for it in policy.findall(X + "VariableDefinition")}
            for rule in policy.findall(X + "Rule"):
                (condition,) = rule.find(X + "Condition")
                holds = lambda: single("boolean", self.evaluate(condition, request, variables))
                if rule.get("Effect") == "Permit" and self.applies(rule, request) and holds():
                    advice = rule.iter(X + "AdviceExpression")
                    return [{it.get("AttributeId"): it[0].text for it in one} for one in advice]
        return None

    def applies(self, element, request):
        def matches(match):
            first, (kind, values) = (self.evaluate(it, request, {}) for it in match)
            return any(call(match.get("MatchId"), [first, (kind, it)])[1] for it in values)

        target = element.find(X + "Target")
        return all(any(all(map(matches, all_of)) for all_of in any_of) for any_of in target)

    def evaluate(self, element, request, variables):
        tag, kind = element.tag.removeprefix(X), element.get("DataType", "").removeprefix(SCHEMA)
        if tag == "AttributeValue":
            return kind, READERS[kind](element.text or "")
        if tag == "AttributeDesignator":
            assert element.get("MustBePresent") == "false"
            texts = request.get((element.get("Category"), element.get("AttributeId"), kind), [])
            return kind, [READERS[kind](text) for text in texts]
        if tag == "VariableReference":
            (definition,) = variables[element.get("VariableId")]
            return self.evaluate(definition, request, variables)
        if tag == "Function":
            return "function", element.get("FunctionId")
        assert tag == "Apply", tag
        return call(element.get("FunctionId"), [self.evaluate(it, request, variables) for it in element])
