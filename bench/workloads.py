"""Writes the federations that are measured, as descriptions. The same call gives the same files.

    python3 bench/workloads.py FOLDER [NAME...]
"""

import random
import sys
from pathlib import Path

ROLES, USERS, ROLES_HELD = 40, 100, 8
# A service calls two from the tier below its own, in any domain.
TIERS = [range(0, 8), range(8, 14), range(14, 20)]


def quoted(texts):
    return "[" + ", ".join(f'"{text}"' for text in texts) + "]"


def lines(items):
    return "[\n" + "".join(f"  {item},\n" for item in items) + "]"


def row(when, grant):
    return f'{{ when = {quoted(when)}, grant = "{grant}" }}'


def head(name, posts, patterns=False):
    values = quoted(f"p{post}" for post in range(posts))
    more = ', { name = "name" }' if patterns else ""
    return (
        f'format = 1\n\n[federation]\nname = "{name}"\n'
        'token_service = "https://federation.example/sts"\n'
        f'attributes = [{{ name = "post", values = {values} }}{more}]\n'
    )


def pattern_rows(number: int) -> tuple[list[str], list[str], list[str]]:
    """Derive, outbound and inbound rows: 28, which is one in five of all that the domain has."""

    def groups(role: int) -> list[str]:
        return [f"group like CN=App-{role}-*,OU=* except *-Test,* ignoring case"]

    scope = f"@d{number}.example"
    derive = [row(groups(role), f"role=r{role}") for role in range(0, ROLES, 2)]
    posts = {role: (role + 4 * number) % ROLES for role in range(0, 24, 4)}
    outbound = [row(groups(role), f"post=p{post}") for role, post in posts.items()]
    outbound.append(f'{{ when = ["uid"], grant = "name", value = "{{}}{scope}" }}')
    inbound = [f'{{ when = ["name like *{scope}"], grant = "uid", value = "{{*}}" }}']
    return derive, outbound, inbound


def domain(dice, number, roles=ROLES, stray=0.0, patterns=False):
    """Roles in hierarchies of four, each mapped out and in. `stray` is the share of inbound rows
    that grant a role at random, which opens escalations."""
    derive, outbound, inbound = [], [], []
    for role in range(roles):
        own, post = f"role=r{role}", f"post=p{(role + 4 * number) % roles}"
        if role % 4:
            derive.append(row([own], f"role=r{role - 1}"))
        outbound.append(row([own, "years>=3"] if dice.random() < 0.1 else [own], post))
        granted = dice.randrange(roles) if dice.random() < stray else role
        inbound.append(row([post], f"role=r{granted}"))
    users = []
    for user in range(USERS):
        holds = [f"role=r{role}" for role in dice.sample(range(roles), ROLES_HELD)]
        users.append(f'{{ name = "u{user}", holds = {quoted([*holds, f"years={user % 9}"])} }}')
    values = quoted(f"r{role}" for role in range(roles))
    attributes = [
        f'{{ name = "role", uri = "https://d{number}.example/claims/role", values = {values} }}',
        f'{{ name = "years", uri = "https://d{number}.example/claims/years", type = "integer" }}',
    ]
    if patterns:
        attributes += ['{ name = "group" }', '{ name = "uid" }']
        for table, more in zip((derive, outbound, inbound), pattern_rows(number)):
            table += more
    return (
        f'\n[[domains]]\nname = "D{number}"\ntoken_services = ["https://d{number}.example/sts"]\n'
        f"attributes = {lines(attributes)}\nderive = {lines(derive)}\n"
        f"outbound = {lines(outbound)}\ninbound = {lines(inbound)}\nusers = {lines(users)}\n"
    )


def services(dice, domains, roles=ROLES):
    text = ""
    for below, tier in zip([None, *TIERS], TIERS):
        for service in tier:
            rules = (f'{{ when = ["role=r{role}"] }}' for role in dice.sample(range(roles), 2))
            callees = dice.sample(below, 2) if below else []
            calls = (f'{{ service = "D{dice.randrange(domains)}/s{it}" }}' for it in callees)
            text += (
                f'\n[[domains.services]]\nname = "s{service}"\npromoted = true\n'
                f"permit = [{', '.join(rules)}]\ncalls = [{', '.join(calls)}]\n"
            )
    return text


def federation(domains, roles=ROLES, stray=0.0, patterns=False):
    dice = random.Random(7)
    parts = (
        domain(dice, number, roles, stray, patterns) + services(dice, domains, roles)
        for number in range(domains)
    )
    return head(f"{domains} domains", roles, patterns) + "".join(parts)


FEDERATIONS = {
    "six": lambda: federation(6),
    "usual": lambda: federation(20),
    "usual-stray": lambda: federation(20, stray=0.1),
    "usual-patterns": lambda: federation(20, patterns=True),
    "large": lambda: federation(200),
    "large-stray": lambda: federation(200, stray=0.1),
    "many-values": lambda: federation(2, roles=5000),
}


def write(folder, name):
    path = Path(folder) / f"{name}.toml"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(FEDERATIONS[name](), encoding="utf-8")
    return path


if __name__ == "__main__":
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= set(FEDERATIONS):
        sys.exit(f"{__doc__}\nNAME is one of: {', '.join(FEDERATIONS)}")
    for chosen in sys.argv[2:] or FEDERATIONS:
        print(write(sys.argv[1], chosen))
