"""Tables run over tokens, as the model says. A token is a set of (attribute, value)."""

import operator
import re

COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


def token(claims):
    return frozenset(tuple(claim.split("=", 1)) for claim in claims)


def meets(held, condition):
    name, test, wanted = re.fullmatch(r"([^=<>]+)([<>]?=?)(.*)", condition, re.S).groups()
    values = [value for attribute, value in held if attribute == name]
    if test in COMPARISONS:
        return any(COMPARISONS[test](int(value), int(wanted)) for value in values)
    return wanted in values if test else bool(values)


def granted(rows, held, attributes):
    claims = set()
    for row in (row for row in rows if all(meets(held, condition) for condition in row["when"])):
        if "=" in row["grant"]:
            claims |= token([row["grant"]])
        else:
            copied = [value for attribute, value in held if attribute == row["when"][0]]
            allowed = attributes[row["grant"]].get("values", copied)
            claims |= {(row["grant"], value) for value in copied if value in allowed}
    return frozenset(claims)


def closed(fed, domain, held):
    more = held | granted(fed.domains[domain].get("derive", []), held, fed.attributes(domain))
    return held if more == held else closed(fed, domain, more)


def agreement(fed, provider, partner):
    agreements = fed.domains[provider].get("agreements", [])
    return next((it for it in agreements if it["from"] == partner), {})


def arriving(fed, origin, held, provider):
    """By route: the token in the provider's words, not yet closed, were the route open."""
    if origin == provider:
        return {"local": held}
    held, words = closed(fed, origin, held), fed.attributes(provider)
    federated = granted(fed.domains[origin].get("outbound", []), held, fed.attributes(None))
    return {
        "federated": granted(fed.domains[provider].get("inbound", []), federated, words),
        "direct": granted(agreement(fed, provider, origin).get("rows", []), held, words),
        "entrusted": frozenset(),
    }
