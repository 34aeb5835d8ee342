"""Runs identity provider mappers as Keycloak's source does. It is not Keycloak."""

import json
import re


def run(text, incoming):
    """The user's roles and attributes after a login, as (name, value)."""
    assert "${" not in text, "an import would replace this by an environment variable"
    realm, roles, attributes = json.loads(text), set(), {}
    mappers = realm["identityProviderMappers"]
    assert len({mapper["name"] for mapper in mappers}) == len(mappers)
    values = lambda name: [value for kind, value in incoming if kind == name]
    for mapper in mappers:
        kind, config = mapper["identityProviderMapper"], mapper["config"]
        assert config["syncMode"] == "FORCE" and all(isinstance(it, str) for it in config.values())
        if kind == "saml-user-attribute-idp-mapper":
            attributes[config["user.attribute"]] = values(config["attribute.name"])
            continue
        if kind == "saml-role-idp-mapper":
            applies = config["attribute.value"] in values(config["attribute.name"])
        else:
            assert kind == "saml-advanced-role-idp-mapper"
            matches = re.fullmatch if config["are.attribute.values.regex"] == "true" else str.__eq__
            pairs = json.loads(config["attributes"])
            applies = all(any(matches(it["value"], own) for own in values(it["key"])) for it in pairs)
        assert config["role"] in {role["name"] for role in realm["roles"]["realm"]}
        if applies:
            roles.add(tuple(config["role"].split("=", 1)))
    return roles | {(name, value) for name, held in attributes.items() for value in held}
