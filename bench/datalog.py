"""A federation from workloads.py as the facts that matrix.lp reads."""

import tomllib


def facts(description):
    value = lambda claim: claim.split("=")[1]
    for domain in tomllib.loads(description)["domains"]:
        name = f'"{domain["name"]}"'
        for table in ["derive", "outbound", "inbound"]:
            for row in domain[table]:
                yield f"{table}({name},{','.join(map(value, [*row['when'], row['grant']]))})."
        for user in domain["users"]:
            who = f'"{domain["name"]}/{user["name"]}"'
            yield f"user({who},{name})."
            for claim in user["holds"]:
                yield f"{'years' if claim.startswith('years') else 'holds'}({who},{value(claim)})."
        for service in domain["services"]:
            what = f'"{domain["name"]}/{service["name"]}"'
            yield f"service({what},{name})."
            yield from (f"permit({what},{value(rule['when'][0])})." for rule in service["permit"])
            yield from (f'calls({what},"{call["service"]}").' for call in service["calls"])
